#pragma once

#include "measurement/device/portaudio/host.h"
#include "measurement/device/portaudio/transfer.h"

#include <chrono>

namespace evenseat::portaudio {

inline constexpr std::chrono::milliseconds pollInterval{10};
inline constexpr const char* reconnectRemedy =
    "Check that it is connected and that no other program holds it, then measure again.";

/// One PortAudio stream, for an input, an output or both. It always mutes before it closes.
class Stream {
public:
    /// One of `input` and `output` may be null. `subject` names the device in errors. It opens in
    /// the first of modesToTry() that works.
    Stream(const PaStreamParameters* input, const PaStreamParameters* output, double rateHz,
           std::shared_ptr<Transfer> transfer, std::string subject);
    ~Stream();
    Stream(const Stream&) = delete;
    Stream& operator=(const Stream&) = delete;

    void start();

    /// Call once each pollInterval. Throws if the stream has ended early or has stalled.
    void checkRunning();

private:
    void watchBuffers(int count);
    void waitForFadeOut() const;
    bool waitForCallbackEnd() const;
    void abandon();

    std::shared_ptr<Transfer> transfer_;
    const Transfer::Side& side_;
    std::string subject_;
    bool plays_;
    bool isJack_ = false;
    bool started_ = false;
    double unwatchedS_ = 0; ///< see HostMode
    std::size_t framesSeen_ = 0;
    int stalledPolls_ = 0;
    PaStream* stream_ = nullptr;
};

} // namespace evenseat::portaudio
