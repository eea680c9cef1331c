#pragma once

#include "measurement/device/audio_device.h"
#include "measurement/device/stream_levels.h"

#include <portaudio.h>

#include <atomic>

namespace evenseat::portaudio {

using StopFlag = std::shared_ptr<std::atomic<bool>>;

/// The buffers that the callbacks get, which are interleaved floats.
struct BufferFormat {
    int inputChannels = 0;
    int outputChannels = 0; ///< 0 if there is no output stream
    double inputRateHz = 0;
};

/// Stands in for a host API that reports no dropouts: a buffer has run out, or over, if no callback
/// came for longer than it lasts.
class BufferWatch {
public:
    /// With a length of 0, it never sees a dropout.
    explicit BufferWatch(double bufferS = 0) : bufferS_(bufferS) {}

    /// Call at each callback.
    bool isLate(double nowS) noexcept;

private:
    double bufferS_;
    std::optional<double> lastS_;
};

/// Plays a Playback and records a Take. The audio callbacks share it with the waiting thread.
class Transfer {
public:
    /// The progress of the output or of the input.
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

    /// The callbacks for separate output and input streams. They neither allocate nor lock. Nothing
    /// is played or recorded until both run, so a late start of either loses no sound.
    PaStreamCallbackResult play(float* output, std::size_t frames,
                                PaStreamCallbackFlags flags) noexcept;
    PaStreamCallbackResult record(const float* input, std::size_t frames,
                                  PaStreamCallbackFlags flags) noexcept;

    /// The callback for one duplex stream, which does both.
    PaStreamCallbackResult process(const float* input, float* output, std::size_t frames,
                                   PaStreamCallbackFlags flags) noexcept;

    /// For a host API that drops its buffered sound when a stream ends: this much silence then
    /// follows the sound or its fade. Call before the streams start.
    void endWithSilence(double seconds) { silenceLeft_ = std::size_t(seconds * playback_.rateHz); }

    void fadeOut() noexcept { fading_ = true; }

    /// Mutes without a fade. Later callbacks no longer read the Playback.
    void mute() noexcept { muted_ = true; }

    const Side& output() const { return output_; }
    const Side& input() const { return input_; }

    /// For the callbacks of separate streams.
    BufferWatch outputWatch;
    BufferWatch inputWatch;

    /// What has happened since the last call.
    StreamState nextState();

    /// Call only after the streams have stopped. Returns recordings at the Playback's rate.
    Take finish();

private:
    bool isStopping() const noexcept { return fading_ || *stop_; }
    void noteFlags(PaStreamCallbackFlags flags) noexcept;
    void applyGain(float* output, std::size_t frames) noexcept;
    std::vector<std::string> dropouts() const;

    const Playback& playback_;
    BufferFormat format_;
    StopFlag stop_;
    GainSmoother smoother_;
    float fade_ = 1;
    std::size_t silenceLeft_ = 0;
    std::size_t firstSoundFrame_;
    Side output_;
    Side input_;
    Take take_;
    std::size_t framesReported_ = 0;
    std::atomic<PaStreamCallbackFlags> flags_ = 0;
    std::atomic<std::size_t> dropoutCount_ = 0;
    std::atomic<bool> fading_ = false;
    std::atomic<bool> muted_ = false;
};

} // namespace evenseat::portaudio
