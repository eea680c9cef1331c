#pragma once

#include "measurement/device/audio_device.h"
#include "measurement/device/gain_glide.h"

#include <portaudio.h>

#include <atomic>

namespace evenseat::portaudio {

using StopFlag = std::shared_ptr<std::atomic<bool>>;

/// The buffers that the callbacks get, which are interleaved floats.
struct BufferFormat {
    int inputChannels = 0;
    int outputChannels = 0;
    double inputRateHz = 0;
};

/// Moves a Playback out and a Take in, between the audio callbacks and the thread that waits.
class Transfer {
public:
    /// How far the output or the input has come.
    struct Side {
        std::size_t frames = 0;
        std::atomic<std::size_t> done = 0;
        std::atomic<bool> running = false;
        std::atomic<bool> ended = false; ///< the callback has told the stream to end

        bool isComplete() const { return done == frames; }
    };

    /// Once `stop` is set, the outputs fade to silence.
    Transfer(const Playback& playback, const std::vector<int>& inputs, const BufferFormat& format,
             StopFlag stop = std::make_shared<std::atomic<bool>>(false));

    /// The callbacks of two streams, which neither allocate nor lock. Nothing is played or kept
    /// until both run, so the recording misses no sound however late either starts.
    PaStreamCallbackResult play(float* output, std::size_t frames,
                                PaStreamCallbackFlags flags) noexcept;
    PaStreamCallbackResult record(const float* input, std::size_t frames,
                                  PaStreamCallbackFlags flags) noexcept;

    /// Both, for one duplex stream.
    PaStreamCallbackResult process(const float* input, float* output, std::size_t frames,
                                   PaStreamCallbackFlags flags) noexcept;

    void fadeOut() noexcept { fading_ = true; }

    /// Silence without a fade. Later callbacks no longer read the Playback.
    void mute() noexcept { muted_ = true; }

    const Side& output() const { return output_; }
    const Side& input() const { return input_; }

    /// What has happened since the last call.
    StreamState nextState();

    /// Only once the streams have stopped. The recordings come at the Playback's rate.
    Take finish();

private:
    bool isStopping() const noexcept { return fading_ || *stop_; }
    void noteFlags(PaStreamCallbackFlags flags) noexcept;
    void applyGain(float* output, std::size_t frames) noexcept;
    std::vector<std::string> dropouts() const;

    const Playback& playback_;
    BufferFormat format_;
    StopFlag stop_;
    GainGlide glide_;
    float fade_ = 1;
    std::size_t firstSoundFrame_;
    Side output_;
    Side input_;
    Take take_;
    std::size_t framesReported_ = 0;
    std::atomic<PaStreamCallbackFlags> flags_ = 0;
    std::atomic<bool> fading_ = false;
    std::atomic<bool> muted_ = false;
};

} // namespace evenseat::portaudio
