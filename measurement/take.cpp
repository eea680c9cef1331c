#include "measurement/take.h"

#include "core/base/error.h"
#include "measurement/label/label.h"
#include "measurement/levels.h"
#include "measurement/process_take.h"
#include "measurement/verdict/faults.h"

#include <utility>

namespace evenseat {
namespace {

constexpr double maxSamples = 1 << 28; // a gigabyte
constexpr double streamShare = 0.9;    // the stream's share of the progress bar

/// Thrown through the device, so that the sound stops as soon as a fault ruins the take.
struct TakeAborted : std::exception {
    explicit TakeAborted(Fault found) : fault(std::move(found)) {}
    Fault fault;
};

void checkSize(const Schedule& schedule, std::size_t channels) {
    const auto frames = double(schedule.frames);
    if (frames * double(channels) > maxSamples)
        throw Error("A take of " + numberText(frames / schedule.rateHz, 0) +
                        " s on these channels is too large to hold.",
                    "Choose fewer periods or channels, or a lower order.");
}

const PlannedTake& takeAt(const MeasurePlan& plan, std::size_t takeIndex) {
    validate(plan);
    if (takeIndex >= plan.takes.size())
        throw Error("There is no take " + std::to_string(takeIndex + 1) + ".",
                    "Choose one of the plan's takes.");
    return plan.takes[takeIndex];
}

std::vector<int> outputsOf(const MeasurePlan& plan) {
    std::vector<int> outputs;
    for (const Speaker& speaker : plan.cabin.speakers)
        outputs.push_back(speaker.number);
    if (plan.settings.timing.mode == TimingMode::Loopback)
        outputs.push_back(plan.settings.timing.loopbackOutput);
    return outputs;
}

int speakerAt(const MeasurePlan& plan, const Schedule& schedule, double fractionDone) {
    const auto frame = std::size_t(fractionDone * double(schedule.frames));
    for (const Turn& turn : schedule.turns)
        if (frame >= turn.startFrame && frame <= turn.endFrame)
            return plan.cabin.speakers[turn.speakerIndex].number;
    return 0;
}

} // namespace

TakeResult runTake(AudioDevice& device, const MeasurePlan& plan, std::size_t takeIndex,
                   const Progress& progress, const TakeWatcher& watcher) {
    const PlannedTake& planned = takeAt(plan, takeIndex);
    const DeviceInfo info = device.info();
    const std::vector<int> inputs = inputsOf(plan, planned);
    checkChannels(info, outputsOf(plan), inputs);
    const Schedule schedule = scheduleOf(plan, info.defaultRateHz);
    checkSize(schedule, inputs.size() + 1);

    progress.report(0);
    const Excitation excitation = excitationOf(plan, schedule, BandEdges::Sloped);
    device.placeMicrophone(
        plan.cabin.positions[plan.cabin.positionIndex(planned.microphones.front().position)]);
    // An input may pop as it opens. That does no harm while nothing plays.
    const std::size_t silentFrames = schedule.turns.front().startFrame;
    bool wasPlaying = false;
    const auto watch = [&](StreamState state) {
        if (watcher) {
            TakeState shown{state.fractionDone, speakerAt(plan, schedule, state.fractionDone),
                            state.inputPeaks};
            shown.inputPeaks.resize(planned.microphones.size());
            watcher(shown);
        }
        const bool playing = state.fractionDone * double(schedule.frames) > double(silentFrames);
        if (!std::exchange(wasPlaying, playing))
            state.inputPeaks.clear();
        if (auto fault = streamFault(state, inputs))
            throw TakeAborted(*fault);
        progress.report(streamShare * state.fractionDone);
    };
    Take take;
    try {
        take = device.playAndRecord(playbackOf(plan, excitation), inputs, watch);
    } catch (const TakeAborted& aborted) {
        return refusedTake(aborted.fault);
    }

    StreamState whole{.dropouts = take.dropouts};
    for (const Samples& recording : take.recordings)
        whole.inputPeaks.push_back(
            peakOf(std::span(recording).subspan(std::min(silentFrames, recording.size()))));
    if (auto fault = streamFault(whole, inputs))
        return refusedTake(*fault);
    return processTake(plan, planned, excitation, {schedule.rateHz, std::move(take.recordings)},
                       info.simulated ? Origin::Simulated : Origin::Measured,
                       progress.part(streamShare, 1));
}

double takeSeconds(const MeasurePlan& plan, double defaultRateHz) {
    const Schedule schedule = scheduleOf(plan, defaultRateHz);
    return double(schedule.frames) / schedule.rateHz;
}

SoundChannels excitationChannels(const MeasurePlan& plan) {
    const Schedule schedule = scheduleOf(plan, fileRateHz);
    const auto channels = std::size_t(std::ranges::max(outputsOf(plan)));
    checkSize(schedule, channels);
    SoundChannels sound{schedule.rateHz, {channels, Samples(schedule.frames)}};
    for (const Clip& clip : playbackOf(plan, excitationOf(plan, schedule)).clips)
        std::ranges::copy(clip.samples, &sound.channels[clip.output - 1][clip.startFrame]);
    return sound;
}

TakeResult processRecording(const SoundChannels& recording, const MeasurePlan& plan,
                            std::size_t takeIndex, const Progress& progress, PlanOptions options) {
    const PlannedTake& planned = takeAt(plan, takeIndex);
    if (!(recording.rateHz >= minRateHz && recording.rateHz <= maxRateHz))
        throw Error("The recording's sample rate is " + numberText(recording.rateHz) + " Hz.",
                    "Record at 1 to 192 kHz.");
    SoundChannels chosen{recording.rateHz, {}};
    for (const int input : inputsOf(plan, planned)) {
        if (input > std::ssize(recording.channels))
            throw Error("The recording has no channel " + std::to_string(input) + ".",
                        "Choose an audio channel from 1 to " +
                            std::to_string(recording.channels.size()) + ".");
        chosen.channels.push_back(recording.channels[input - 1]);
    }
    const Schedule schedule = scheduleOf(plan, fileRateHz);
    checkSize(schedule, chosen.channels.size() + 1);
    return processTake(plan, planned, excitationOf(plan, schedule), chosen, Origin::Measured,
                       progress, options);
}

} // namespace evenseat
