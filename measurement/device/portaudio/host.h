#pragma once

// What each system supplies for PortAudio.

#include <portaudio.h>

#include <memory>
#include <vector>

namespace evenseat::portaudio {

/// One way in which a host API can open a device.
struct HostMode {
    std::shared_ptr<void> streamInfo; ///< for PaStreamParameters; may be null
    /// If not 0, the host API neither reports dropouts nor plays its buffers out when a stream
    /// ends. It has this many, each as long as the stream's latency.
    int unwatchedBuffers = 0;
};

/// At least one, the most direct first.
std::vector<HostMode> modesToTry(PaDeviceIndex device);

/// The calling thread may use PortAudio until it destroys the result.
[[nodiscard]] std::shared_ptr<void> prepareThread();

} // namespace evenseat::portaudio
