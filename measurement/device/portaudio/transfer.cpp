#include "measurement/device/portaudio/transfer.h"

#include "core/signal/resample.h"
#include "measurement/device/stream_levels.h"

#include <utility>

namespace evenseat::portaudio {
namespace {

constexpr double fadeS = 0.005;
constexpr double shortestLateGapS = 0.1; ///< drivers may hold more than a short buffer says

static_assert(std::atomic<std::size_t>::is_always_lock_free);
static_assert(std::atomic<PaStreamCallbackFlags>::is_always_lock_free);
static_assert(std::atomic<float>::is_always_lock_free);

PaStreamCallbackResult endStream(Transfer::Side& side) {
    side.ended = true;
    return paComplete;
}

} // namespace

bool BufferWatch::isLate(double nowS) noexcept {
    const double gapS = nowS - std::exchange(lastS_, nowS).value_or(nowS);
    return bufferS_ > 0 && gapS > std::max(bufferS_, shortestLateGapS);
}

Transfer::Transfer(const Playback& playback, const std::vector<int>& inputs,
                   const BufferFormat& format, StopFlag stop)
    : playback_(playback), format_(format), stop_(std::move(stop)), smoother_(playback),
      firstSoundFrame_(playback.frames) {
    for (const Clip& clip : playback.clips)
        firstSoundFrame_ = std::min(firstSoundFrame_, clip.startFrame);
    if (format.outputChannels > 0)
        output_.frames = playback.frames;
    else
        output_.running = true; // the input has nothing to wait for
    if (!inputs.empty())
        input_.frames =
            std::size_t(std::ceil(double(playback.frames) * format.inputRateHz / playback.rateHz));
    take_.inputs = inputs;
    take_.recordings.assign(inputs.size(), Samples(input_.frames));
}

PaStreamCallbackResult Transfer::play(float* output, std::size_t frames,
                                      PaStreamCallbackFlags flags) noexcept {
    const std::size_t channels = format_.outputChannels;
    std::fill_n(output, frames * channels, 0.0F);
    const std::size_t start = output_.done;
    const bool isOver = output_.isComplete() || fade_ == 0;
    if (muted_ || (isOver && silenceLeft_ == 0) || (start == 0 && isStopping()))
        return endStream(output_);
    if (isOver) {
        silenceLeft_ -= std::min(silenceLeft_, frames);
        return paContinue;
    }
    if (!input_.running && input_.frames > 0)
        return paContinue;
    output_.running = true;
    noteFlags(flags);

    const std::size_t end = std::min(start + frames, output_.frames);
    for (const Clip& clip : playback_.clips) {
        const std::size_t last = std::min(end, playback_.endOf(clip));
        for (std::size_t frame = std::max(start, clip.startFrame); frame < last; ++frame)
            output[(frame - start) * channels + clip.output - 1] += playback_.sampleOf(clip, frame);
    }
    applyGain(output, end - start);
    output_.done = end;
    return paContinue;
}

PaStreamCallbackResult Transfer::record(const float* input, std::size_t frames,
                                        PaStreamCallbackFlags flags) noexcept {
    if (muted_ || input_.isComplete() || isStopping())
        return endStream(input_);
    input_.running = true;
    if (!output_.running)
        return paContinue;
    noteFlags(input ? flags : flags | paInputUnderflow);

    const std::size_t start = input_.done;
    const std::size_t end = std::min(start + frames, input_.frames);
    for (std::size_t row = 0; input && row < take_.inputs.size(); ++row)
        for (std::size_t frame = start; frame < end; ++frame)
            take_.recordings[row][frame] =
                input[(frame - start) * format_.inputChannels + take_.inputs[row] - 1];
    input_.done = end;
    return paContinue;
}

PaStreamCallbackResult Transfer::process(const float* input, float* output, std::size_t frames,
                                         PaStreamCallbackFlags flags) noexcept {
    output_.running = true;
    record(input, frames, flags);
    return play(output, frames, flags);
}

void Transfer::noteFlags(PaStreamCallbackFlags flags) noexcept {
    // Streams often drop out as they start. Before the first sound, that only adds latency.
    const bool hasStarted = output_.frames > 0 ? output_.done > firstSoundFrame_ : input_.done > 0;
    if (flags == 0 || !hasStarted)
        return;
    flags_ |= flags;
    ++dropoutCount_;
}

void Transfer::applyGain(float* output, std::size_t frames) noexcept {
    const float fadeStep = isStopping() ? float(1 / (fadeS * playback_.rateHz)) : 0;
    for (std::size_t frame = 0; frame < frames; ++frame) {
        fade_ = std::max(0.0F, fade_ - fadeStep);
        const float gain = fade_ * smoother_.next();
        for (int channel = 0; channel < format_.outputChannels; ++channel)
            *output++ *= gain;
    }
}

StreamState Transfer::nextState() {
    const std::size_t played = output_.done;
    const std::size_t recorded = input_.done;
    const std::size_t heard = recorded * playback_.frames / std::max<std::size_t>(input_.frames, 1);
    StreamState state{.fractionDone =
                          double(output_.frames > 0 ? played : heard) / double(playback_.frames),
                      .dropouts = dropouts(),
                      .framesPlayed = played,
                      .framesRecorded = heard,
                      .inputRateHz = format_.inputRateHz,
                      .dropoutCount = dropoutCount_};
    addInputLevels(state, take_.recordings, std::exchange(framesReported_, recorded), recorded);
    return state;
}

Take Transfer::finish() {
    if (format_.inputRateHz != playback_.rateHz)
        for (Samples& recording : take_.recordings) {
            recording = resampleSignal(recording, format_.inputRateHz, playback_.rateHz);
            recording.resize(playback_.frames);
        }
    take_.dropouts = dropouts();
    return std::move(take_);
}

std::vector<std::string> Transfer::dropouts() const {
    const std::pair<PaStreamCallbackFlags, const char*> kinds[] = {
        {paInputUnderflow, "input underflow"},
        {paInputOverflow, "input overflow"},
        {paOutputUnderflow, "output underflow"},
        {paOutputOverflow, "output overflow"},
        {paPrimingOutput, "output restart"}};
    std::vector<std::string> names;
    for (const auto& [flag, name] : kinds)
        if (flags_ & flag)
            names.emplace_back(name);
    return names;
}

} // namespace evenseat::portaudio
