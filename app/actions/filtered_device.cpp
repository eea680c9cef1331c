#include "app/actions/devices.h"
#include "core/base/error.h"
#include "core/playback/renderer.h"

namespace evenseat {
namespace {

class OneOutputDevice final : public RelayDevice {
public:
    /// Gives the clips that the inner device plays.
    using Spread = std::function<std::vector<Clip>(const Playback&)>;

    OneOutputDevice(std::unique_ptr<AudioDevice> inner, Spread spread)
        : RelayDevice(std::move(inner)), spread_(std::move(spread)) {}

    DeviceInfo info() const override {
        DeviceInfo info = inner().info();
        info.outputs = 1;
        return info;
    }

    Take playAndRecord(const Playback& playback, const std::vector<int>& inputs,
                       const StreamWatcher& watcher) override {
        return inner().playAndRecord({playback.rateHz, playback.frames, spread_(playback),
                                      playback.liveGain, playback.loopFrames},
                                     inputs, watcher);
    }

private:
    Spread spread_;
};

void requireOutputs(const AudioDevice& device, int outputs, const char* remedy) {
    if (const DeviceInfo info = device.info(); info.outputs < outputs)
        throw Error(info.name + " has no output " + std::to_string(outputs) + ".", remedy);
}

std::vector<Clip> rendered(const Filters& filters, const std::vector<int>& fedInputs,
                           const Playback& playback) {
    // A loop is rendered once, by which time the filters have settled.
    std::size_t frames = playback.loopFrames > 0 ? 0 : playback.frames;
    for (const Clip& clip : playback.clips)
        frames = std::max(frames, clip.startFrame + clip.samples.size());
    std::vector<float> fed(frames * dsp::maxInputs);
    for (const Clip& clip : playback.clips)
        for (std::size_t i = 0; i < clip.samples.size(); ++i)
            for (const int input : fedInputs)
                fed.at((clip.startFrame + i) * dsp::maxInputs + input - 1) += clip.samples[i];

    const Samples played = Renderer(filters, int(playback.rateHz)).render(fed, dsp::maxInputs);
    std::vector<Clip> clips;
    for (int output = 0; output < filters.outputs(); ++output) {
        clips.push_back({output + 1, 0, Samples(frames)});
        for (std::size_t frame = 0; frame < frames; ++frame)
            clips.back().samples[frame] = played[frame * filters.outputs() + output];
    }
    return clips;
}

} // namespace

std::unique_ptr<AudioDevice> feedInputs(std::unique_ptr<AudioDevice> laptop,
                                        std::vector<int> fedInputs) {
    requireOutputs(*laptop, std::ranges::max(fedInputs), "Feed the board's left input alone.");
    return std::make_unique<OneOutputDevice>(
        std::move(laptop), [fedInputs = std::move(fedInputs)](const Playback& playback) {
            std::vector<Clip> clips;
            for (const Clip& clip : playback.clips)
                for (const int input : fedInputs)
                    clips.push_back({input, clip.startFrame, clip.samples});
            return clips;
        });
}

std::unique_ptr<AudioDevice> renderInto(std::unique_ptr<AudioDevice> speakers, Filters filters,
                                        std::vector<int> fedInputs) {
    requireOutputs(*speakers, filters.outputs(), "Verify these filters where they were measured.");
    return std::make_unique<OneOutputDevice>(
        std::move(speakers), std::bind_front(rendered, std::move(filters), std::move(fedInputs)));
}

} // namespace evenseat
