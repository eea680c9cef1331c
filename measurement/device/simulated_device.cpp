#include "measurement/device/simulated_device.h"

#include "core/base/parallel.h"
#include "core/room/seeded_random.h"
#include "core/signal/fft.h"
#include "measurement/levels.h"

namespace evenseat {
namespace {

// Enough for plots up to 1.6 kHz, and a twelfth of the work at 48 kHz.
constexpr double defaultRateHz = 4000;

Samples noise(std::size_t frames, const SimulatedConditions& conditions, int input) {
    SeededRandom random(conditions.noiseSeed, input);
    const double reach = std::sqrt(3.0) * dbToGain(conditions.noiseDb);
    Samples samples(frames);
    for (float& sample : samples)
        sample = float(random.within(reach));
    return samples;
}

/// Adds one clip to every recording. `paths` leads from the clip's speaker to each of them.
void addSound(const Samples& clip, std::size_t startFrame, const std::vector<const Samples*>& paths,
              std::vector<Samples>& recordings) {
    const std::size_t length = clip.size() + paths.front()->size() - 1;
    const RealFft fft(quickFftSize(length));
    const Spectrum played = fft.forward(clip);
    parallelFor(recordings.size(), [&](std::size_t row) {
        Spectrum product = fft.forward(*paths[row]);
        for (std::size_t bin = 0; bin < product.size(); ++bin)
            product[bin] *= played[bin];
        const std::vector<double> heard = fft.inverse(product);
        const std::size_t end = std::min(startFrame + length, recordings[row].size());
        for (std::size_t frame = startFrame; frame < end; ++frame)
            recordings[row][frame] += float(heard[frame - startFrame]);
    });
}

} // namespace

SimulatedDevice::SimulatedDevice(const CabinModel& model, const SimulatedConditions& conditions)
    : model_(model), conditions_(conditions), cabin_(cabinOf(model)) {}

DeviceInfo SimulatedDevice::info() const {
    return {.name = "Simulated cabin",
            .hostApi = "Simulated",
            .inputs = int(cabin_.positions.size()),
            .outputs = int(cabin_.speakers.size()),
            .defaultRateHz = defaultRateHz,
            .simulated = true};
}

Take SimulatedDevice::playAndRecord(const Playback& playback, const std::vector<int>& inputs,
                                    const StreamWatcher& watcher) {
    const Measurement truth = simulateCabin(model_, playback.rateHz);
    const auto latency = std::size_t(std::llround(conditions_.latencyS * playback.rateHz));
    Take take{inputs, std::vector<Samples>(inputs.size()), {}};
    parallelFor(inputs.size(), [&](std::size_t row) {
        take.recordings[row] = noise(playback.frames, conditions_, inputs[row]);
    });

    for (const Clip& clip : playback.clips) {
        std::vector<const Samples*> paths;
        for (const int input : inputs)
            paths.push_back(
                &truth.responses[cabin_.positionIndex(input)][cabin_.speakerIndex(clip.output)]);
        addSound(clip.samples, clip.startFrame + latency, paths, take.recordings);

        StreamState state{double(clip.startFrame + clip.samples.size()) / double(playback.frames)};
        for (const Samples& recording : take.recordings) {
            const auto rest =
                std::span(recording).subspan(std::min(clip.startFrame + latency, recording.size()));
            state.inputPeaks.push_back(
                peakOf(rest.first(std::min(clip.samples.size(), rest.size()))));
        }
        watcher(state);
    }
    for (Samples& recording : take.recordings)
        for (float& sample : recording)
            sample = std::clamp(sample, -1.0F, 1.0F);
    return take;
}

} // namespace evenseat
