#include "measurement/device/simulated_device.h"

#include "core/base/parallel.h"
#include "core/base/progress.h"
#include "core/numeric/seeded_random.h"
#include "core/signal/fft.h"
#include "core/signal/resample.h"
#include "measurement/device/stream_levels.h"

#include <chrono>
#include <thread>

namespace evenseat {
namespace {

// Enough for plots up to 1.6 kHz, and a twelfth of the work at 48 kHz.
constexpr double defaultRateHz = 4000;
constexpr double fullRangeRateHz = 48000;
constexpr double blockS = 0.025;
constexpr std::size_t pieceFrames = 1 << 17;

using Paths = std::vector<const Samples*>;

Samples noise(std::size_t frames, double levelDb, SeededRandom random) {
    const double amplitude = std::sqrt(3.0) * dbToGain(levelDb);
    Samples samples(frames);
    for (float& sample : samples)
        sample = float(random.within(amplitude));
    return samples;
}

/// Adds a piece of a clip to every recording, through its speaker's impulse responses, `paths`.
void addSound(std::span<const float> clip, std::size_t startFrame, const Paths& paths,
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

/// The sound at some positions, computed lazily as the stream advances.
class CabinSound {
public:
    CabinSound(const Playback& playback, const Measurement& truth,
               const std::vector<std::size_t>& positionIndices, std::size_t latencyFrames)
        : playback_(playback), latencyFrames_(latencyFrames), framesAdded_(playback.clips.size()),
          sound_(positionIndices.size(), Samples(playback.frames)) {
        for (const Clip& clip : playback.clips) {
            Paths& paths = paths_.emplace_back();
            for (const std::size_t row : positionIndices)
                paths.push_back(&truth.responses[row][truth.cabin.speakerIndex(clip.output)]);
        }
    }

    const std::vector<Samples>& upTo(std::size_t endFrame) {
        for (std::size_t index = 0; index < paths_.size() && !sound_.empty(); ++index) {
            const Clip& clip = playback_.clips[index];
            const std::size_t start = clip.startFrame + latencyFrames_;
            std::size_t& added = framesAdded_[index];
            const std::size_t length = playback_.endOf(clip) - clip.startFrame;
            while (added < length && start + added < endFrame) {
                Samples piece(std::min(pieceFrames, length - added));
                for (std::size_t frame = 0; frame < piece.size(); ++frame)
                    piece[frame] = playback_.sampleOf(clip, clip.startFrame + added + frame);
                addSound(piece, start + added, paths_[index], sound_);
                added += piece.size();
            }
        }
        return sound_;
    }

private:
    const Playback& playback_;
    std::size_t latencyFrames_;
    std::vector<Paths> paths_;             ///< of each clip
    std::vector<std::size_t> framesAdded_; ///< of each clip
    std::vector<Samples> sound_;
};

/// Simulates an A/D converter on its own clock: resamples by the drift, and clips.
void digitize(Samples& recording, double rateHz, double driftPpm) {
    const std::size_t frames = recording.size();
    recording = resampleSignal(recording, rateHz, rateHz * (1 + 1e-6 * driftPpm));
    recording.resize(frames);
    for (float& sample : recording)
        sample = std::clamp(sample, -1.0F, 1.0F);
}

std::string deviceNameOf(const CabinModel& model) {
    if (model.system != SpeakerSystem::ThreeWay)
        return "Simulated cabin";
    return std::string(threeWayDeviceName) +
           (model.seed == CabinModel().seed ? "" : ", seed " + std::to_string(model.seed));
}

} // namespace

SimulatedDevice::SimulatedDevice(const CabinModel& model, const SimulatedConditions& conditions)
    : model_(model), conditions_(conditions), cabin_(cabinOf(model)) {}

DeviceInfo SimulatedDevice::info() const {
    const bool one = conditions_.oneMicrophone;
    return {.name = deviceNameOf(model_) + (one ? ", one microphone" : ""),
            .hostApi = "Simulated",
            .inputs = one ? 1 : int(cabin_.positions.size()),
            .outputs = int(cabin_.speakers.size()),
            .defaultRateHz =
                model_.system == SpeakerSystem::ThreeWay ? fullRangeRateHz : defaultRateHz,
            .simulated = true};
}

std::vector<double> SimulatedDevice::ratesHz() const {
    if (model_.system == SpeakerSystem::ThreeWay)
        return {44100, fullRangeRateHz, 96000};
    return {defaultRateHz, 16000, 44100, 48000};
}

void SimulatedDevice::placeMicrophone(const Position& position) {
    const auto wrapped = [](int number, int count) { return (std::max(number, 1) - 1) % count; };
    microphoneIndex_ = wrapped(position.seat, model_.seats) * model_.positionsPerSeat +
                       wrapped(position.number, model_.positionsPerSeat);
}

Take SimulatedDevice::playAndRecord(const Playback& playback, const std::vector<int>& inputs,
                                    const StreamWatcher& watcher) {
    stopped_ = false;
    // With a fixed latency, every stream is identical, including its noise.
    const unsigned seed = conditions_.noiseSeed + (conditions_.latencySpreadS > 0 ? streams_++ : 0);
    const double latencyS =
        conditions_.latencyS + SeededRandom(seed, 0).between(0, conditions_.latencySpreadS);
    const Measurement truth = simulateCabin(model_, playback.rateHz);
    std::vector<std::size_t> positionIndices;
    for (const int input : inputs)
        positionIndices.push_back(conditions_.oneMicrophone ? microphoneIndex_.load()
                                                            : cabin_.positionIndex(input));
    CabinSound cabinSound(playback, truth, positionIndices,
                          std::size_t(std::llround(latencyS * playback.rateHz)));
    Take take;
    take.inputs = inputs;
    take.recordings.resize(inputs.size());
    parallelFor(inputs.size(), [&](std::size_t row) {
        take.recordings[row] =
            noise(playback.frames, conditions_.noiseDb, SeededRandom(seed, inputs[row]));
    });

    GainSmoother smoother(playback);
    const auto blockFrames = std::size_t(blockS * playback.rateHz);
    const auto began = std::chrono::steady_clock::now();
    for (std::size_t start = 0; start < playback.frames; start += blockFrames) {
        const std::size_t end = std::min(start + blockFrames, playback.frames);
        const std::vector<Samples>& sound = cabinSound.upTo(end);
        for (std::size_t frame = start; frame < end; ++frame) {
            const float gain = smoother.next();
            for (std::size_t row = 0; row < sound.size(); ++row)
                take.recordings[row][frame] += gain * sound[row][frame];
        }
        if (playback.liveGain)
            std::this_thread::sleep_until(
                began + std::chrono::duration<double>(double(end) / playback.rateHz));
        if (stopped_)
            throw Cancelled();
        StreamState state{.fractionDone = double(end) / double(playback.frames),
                          .framesPlayed = end,
                          .framesRecorded = end,
                          .inputRateHz = playback.rateHz};
        addInputLevels(state, take.recordings, start, end);
        watcher(state);
    }
    for (Samples& recording : take.recordings)
        digitize(recording, playback.rateHz, conditions_.driftPpm);
    return take;
}

} // namespace evenseat
