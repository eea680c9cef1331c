#pragma once

#include "measurement/device/portaudio/host.h"
#include "measurement/device/wasapi_rules.h"

#include <functional>

namespace evenseat::portaudio {

/// Runs a PortAudio call that opens or closes something. It takes a lock, as PortAudio is not
/// thread-safe, and hides standard error, where ALSA and JACK print their failed probes.
PaError lockedQuietCall(const std::function<PaError()>& call);

/// Throws an Error of `failure`, PortAudio's reason and `remedy`, if `code` is an error.
void check(PaError code, const std::string& failure, const std::string& remedy);

/// Keeps PortAudio initialized. PortAudio scans for devices only when the first instance is made.
/// Each thread that uses PortAudio needs an instance of its own.
class Library {
public:
    Library();
    ~Library();
    Library(const Library&) = delete;
    Library& operator=(const Library&) = delete;

    /// Their indices are PortAudio's.
    std::vector<ListedDevice> devices() const;

private:
    std::shared_ptr<void> thread_ = prepareThread();
};

} // namespace evenseat::portaudio
