#pragma once

#include "measurement/device/audio_device.h"

#include <portaudio.h>

#include <atomic>

namespace evenseat::portaudio {

/// Moves a Playback out and a Take in, between the audio callback and the thread that waits for it.
class Transfer {
public:
    /// The channel counts are those of the stream, whose buffers are interleaved floats.
    Transfer(const Playback& playback, const std::vector<int>& inputs, int inputChannels,
             int outputChannels);

    /// For the audio callback: it neither allocates nor locks.
    PaStreamCallbackResult process(const float* input, float* output, std::size_t frames,
                                   PaStreamCallbackFlags flags) noexcept;

    /// From now on the outputs get silence.
    void mute() noexcept { muted_ = true; }

    /// Whether the callback has told the stream to end.
    bool hasEnded() const { return ended_; }

    std::size_t framesDone() const { return framesDone_; }

    /// What has happened since the last call.
    StreamState nextState();

    /// Only once the stream has stopped.
    Take finish();

private:
    std::vector<std::string> dropouts() const;

    const Playback& playback_;
    std::size_t inputChannels_;
    std::size_t outputChannels_;
    std::size_t firstSoundFrame_;
    Take take_;
    std::size_t framesReported_ = 0;
    std::atomic<std::size_t> framesDone_ = 0;
    std::atomic<PaStreamCallbackFlags> flags_ = 0;
    std::atomic<bool> muted_ = false;
    std::atomic<bool> ended_ = false;
};

} // namespace evenseat::portaudio
