#include "measurement/device/portaudio/transfer.h"

#include "measurement/levels.h"

#include <utility>

namespace evenseat::portaudio {

Transfer::Transfer(const Playback& playback, const std::vector<int>& inputs, int inputChannels,
                   int outputChannels)
    : playback_(playback), inputChannels_(inputChannels), outputChannels_(outputChannels),
      firstSoundFrame_(playback.frames), take_{inputs,
                                               std::vector(inputs.size(), Samples(playback.frames)),
                                               {}} {
    for (const Clip& clip : playback.clips)
        firstSoundFrame_ = std::min(firstSoundFrame_, clip.startFrame);
}

PaStreamCallbackResult Transfer::process(const float* input, float* output, std::size_t frames,
                                         PaStreamCallbackFlags flags) noexcept {
    std::fill_n(output, frames * outputChannels_, 0.0F);
    const std::size_t start = framesDone_;
    if (muted_ || start == playback_.frames) {
        ended_ = true;
        return paComplete;
    }
    const std::size_t end = std::min(start + frames, playback_.frames);

    // Streams often stumble as they start. Before the first sound, that only adds latency.
    if (start > firstSoundFrame_)
        flags_ |= input ? flags : flags | paInputUnderflow;

    for (const Clip& clip : playback_.clips) {
        const std::size_t last = std::min(end, clip.startFrame + clip.samples.size());
        for (std::size_t frame = std::max(start, clip.startFrame); frame < last; ++frame)
            output[(frame - start) * outputChannels_ + clip.output - 1] +=
                clip.samples[frame - clip.startFrame];
    }
    for (std::size_t row = 0; input && row < take_.inputs.size(); ++row)
        for (std::size_t frame = start; frame < end; ++frame)
            take_.recordings[row][frame] =
                input[(frame - start) * inputChannels_ + take_.inputs[row] - 1];

    framesDone_ = end;
    return paContinue;
}

StreamState Transfer::nextState() {
    const std::size_t end = framesDone_;
    const std::size_t start = std::exchange(framesReported_, end);
    StreamState state{.fractionDone = double(end) / double(playback_.frames),
                      .dropouts = dropouts()};
    for (const Samples& recording : take_.recordings)
        state.inputPeaks.push_back(peakOf(std::span(recording).subspan(start, end - start)));
    return state;
}

Take Transfer::finish() {
    take_.dropouts = dropouts();
    return std::move(take_);
}

std::vector<std::string> Transfer::dropouts() const {
    // The fifth flag, paPrimingOutput, comes only to streams that ask for it.
    const std::pair<PaStreamCallbackFlags, const char*> kinds[] = {
        {paInputUnderflow, "input underflow"},
        {paInputOverflow, "input overflow"},
        {paOutputUnderflow, "output underflow"},
        {paOutputOverflow, "output overflow"}};
    std::vector<std::string> names;
    for (const auto& [flag, name] : kinds)
        if (flags_ & flag)
            names.emplace_back(name);
    return names;
}

} // namespace evenseat::portaudio
