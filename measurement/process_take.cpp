#include "measurement/process_take.h"

#include "core/base/error.h"
#include "core/base/parallel.h"
#include "core/signal/resample.h"
#include "measurement/label/other_test_file.h"
#include "measurement/timing/late_start.h"
#include "measurement/timing/timing.h"
#include "measurement/verdict/faults.h"

#include <limits>

namespace evenseat {
namespace {

constexpr double guardS = 0.05; // periods start early, to end before the fade-out
constexpr double minLoopbackPurity = 0.7;

/// The recordings from `startS` on, resampled to the playback clock.
std::vector<Samples> driftCorrected(const SoundChannels& recordings, double startS, double drift,
                                    const Schedule& schedule) {
    const double fromHz = recordings.rateHz * (1 + drift);
    const std::ptrdiff_t first = std::llround(startS * recordings.rateHz);
    const std::size_t frames = schedule.turns.back().endFrame + schedule.periodFrames / 4;
    std::vector<Samples> aligned(recordings.channels.size());
    parallelFor(aligned.size(), [&](std::size_t row) {
        const Samples& channel = recordings.channels[row];
        Samples part(std::size_t(double(frames) * fromHz / schedule.rateHz));
        const std::ptrdiff_t end = std::min(std::ssize(part), std::ssize(channel) - first);
        for (std::ptrdiff_t frame = std::max<std::ptrdiff_t>(0, -first); frame < end; ++frame)
            part[frame] = channel[first + frame];
        aligned[row] = resampleSignal(part, fromHz, schedule.rateHz);
        aligned[row].resize(frames);
    });
    return aligned;
}

/// The interval from the first averaged period to the last, in seconds of the recordings.
struct AveragedSpan {
    double fromS;
    double toS;
};

AveragedSpan averagedSpanOf(const Schedule& schedule, double startS) {
    const Turn& last = schedule.turns.back();
    return {startS + double(schedule.turns.front().steadyFrame) / schedule.rateHz,
            startS +
                double(last.steadyFrame + last.periods * schedule.periodFrames) / schedule.rateHz};
}

std::optional<Fault> firstSampleFault(const SoundChannels& recordings,
                                      const std::vector<int>& inputs, AveragedSpan averaged) {
    for (std::size_t row = 0; row < inputs.size(); ++row) {
        const std::span channel(recordings.channels[row]);
        const auto frameAt = [&](double timeS) {
            return std::size_t(std::clamp(timeS * recordings.rateHz, 0.0, double(channel.size())));
        };
        const auto sound = channel.first(frameAt(averaged.toS)).subspan(frameAt(averaged.fromS));
        if (auto fault = sampleFault(sound, inputs[row], recordings.rateHz))
            return fault;
    }
    return std::nullopt;
}

std::optional<Fault> coverageFault(const SoundChannels& recordings, AveragedSpan averaged) {
    const double lengthS = double(recordings.channels.front().size()) / recordings.rateHz;
    if (averaged.fromS < 0)
        return Fault{FaultKind::Incomplete, Verdict::Refused,
                     "The recording starts after the test signal does.",
                     "Start the recorder first, and record all of the signal."};
    if (averaged.toS > lengthS)
        return Fault{FaultKind::Incomplete, Verdict::Refused,
                     "The recording ends " + numberText(averaged.toS - lengthS) +
                         " s before the test signal does.",
                     "Record all of it. When measuring live, the sound must not be more than " +
                         numberText(maxLatencyS) + " s late."};
    return std::nullopt;
}

/// When the signal reached the loopback input, in frames of the drift-corrected recordings. That
/// may be whole periods before it reached the microphones, because a DSP can add any delay.
std::optional<double> loopbackFrameOf(const Excitation& excitation, const SoundChannels& recordings,
                                      double startS, double drift) {
    const SoundChannels loopback{recordings.rateHz, {recordings.channels.back()}};
    const double loopbackStartS =
        findStartS(excitation, loopback.channels, loopback.rateHz) - guardS / 2;
    const Turn& turn = excitation.turns.front();
    const Samples aligned = driftCorrected(loopback, loopbackStartS, drift, excitation).front();
    const auto period = std::span(aligned).subspan(turn.steadyFrame, excitation.periodFrames);
    const CorrelationPeak peak =
        correlationPeak(excitation.signalOf(turn), {period.begin(), period.end()});
    if (!(peak.purity > minLoopbackPurity))
        return std::nullopt;
    const auto apart = double(std::llround(loopbackStartS * loopback.rateHz) -
                              std::llround(startS * loopback.rateHz));
    return peak.frame + apart * excitation.rateHz / (loopback.rateHz * (1 + drift));
}

/// The recordings on the playback clock, with the periods that can be used.
struct Alignment {
    Excitation excitation;
    std::vector<Samples> recordings = {};
    std::optional<Drift> drift = {};
    double ratio = 0; ///< the drift that was corrected
    std::vector<LateTurn> lateTurns = {};
};

Alignment alignmentOf(const Excitation& played, const SoundChannels& recordings,
                      std::size_t microphones, double startS) {
    Alignment aligned{played};
    const auto correctDrift = [&] {
        aligned.recordings = driftCorrected(recordings, startS, 0, played);
        const auto& drift = aligned.drift =
            estimateDrift(aligned.excitation, std::span(aligned.recordings).first(microphones));
        aligned.ratio = drift && std::abs(drift->ratio) > 3 * drift->uncertainty ? drift->ratio : 0;
        if (aligned.ratio != 0)
            aligned.recordings = driftCorrected(recordings, startS, aligned.ratio, played);
    };
    correctDrift();
    aligned.lateTurns = findLateTurns(played, std::span(aligned.recordings).first(microphones));
    // A jump in the data can make a sweep seem to grow louder.
    if (aligned.drift && aligned.drift->jumpS() > 0)
        std::erase_if(aligned.lateTurns, [](const LateTurn& late) { return !late.fromSilence; });
    if (!aligned.lateTurns.empty()) {
        aligned.excitation = withoutSpoiledPeriods(played, aligned.lateTurns);
        correctDrift();
    }
    return aligned;
}

void judgeLateTurns(const Alignment& aligned, const Cabin& cabin, TakeReport& report) {
    for (const LateTurn& late : aligned.lateTurns) {
        const bool explained =
            report.verdict == Verdict::Refused || report.has(FaultKind::LongDecay);
        if (late.mayBeRecorder() && explained)
            continue;
        const Fault fault = lateStartFault(late, cabin, aligned.excitation);
        if (fault.verdict == Verdict::Refused && !late.mayBeRecorder()) {
            report.faults.clear(); // it caused them
            addFault(report, fault);
            return;
        }
        addFault(report, fault);
    }
}

Measurement measurementOf(const MeasurePlan& plan, TakeResponses responses, Origin origin,
                          double rateHz) {
    std::ranges::sort(responses, {},
                      [](const MicrophoneResponses& row) { return row.microphone.position; });
    const bool hasLoopback = plan.settings.timing.mode == TimingMode::Loopback;
    Measurement measurement{{plan.cabin.speakers, plan.cabin.seats, {}}, origin, rateHz, {}};
    Cabin& cabin = measurement.cabin;
    for (MicrophoneResponses& row : responses) {
        cabin.positions.push_back(
            plan.cabin.positions[plan.cabin.positionIndex(row.microphone.position)]);
        cabin.positions.back().timeBase =
            hasLoopback ? loopbackTimeBase : cabin.positions.front().number;
        measurement.responses.emplace_back();
        measurement.noise.emplace_back();
        for (Path& path : row.paths) {
            // Over cables, a speaker's response can be exactly zero, which validate() refuses.
            if (path.response.front() == 0)
                path.response.front() = std::numeric_limits<float>::min();
            measurement.responses.back().push_back(std::move(path.response));
            measurement.noise.back().push_back(std::move(path.noise));
        }
    }
    dropEmptySeats(cabin);
    validate(measurement);
    return measurement;
}

} // namespace

std::vector<int> inputsOf(const MeasurePlan& plan, const PlannedTake& take) {
    std::vector<int> inputs;
    for (const Placement& microphone : take.microphones)
        inputs.push_back(microphone.input);
    if (plan.settings.timing.mode == TimingMode::Loopback)
        inputs.push_back(plan.settings.timing.loopbackInput);
    return inputs;
}

TakeResult refusedTake(Fault fault) {
    TakeResult result;
    addFault(result.report, std::move(fault));
    return result;
}

TakeResult processTake(const MeasurePlan& plan, const PlannedTake& take, const Excitation& played,
                       const SoundChannels& recordings, Origin origin, const Progress& progress,
                       PlanOptions options) {
    const std::vector<int> inputs = inputsOf(plan, take);
    const std::size_t microphones = take.microphones.size();
    for (std::size_t row = 0; row < microphones; ++row)
        if (auto fault = noSignalFault(recordings.channels[row], inputs[row]))
            return refusedTake(*fault);

    progress.report(0);
    const double periodS = double(played.periodFrames) / played.rateHz;
    const double startS =
        findStartS(played, std::span(recordings.channels).first(microphones), recordings.rateHz) -
        std::min(guardS, periodS / 8);
    const AveragedSpan averaged = averagedSpanOf(played, startS);
    if (auto fault = firstSampleFault(recordings, inputs, averaged))
        return refusedTake(*fault);

    progress.report(0.1);
    const Alignment alignment = alignmentOf(played, recordings, microphones, startS);
    const Excitation& excitation = alignment.excitation;
    const std::vector<Samples>& aligned = alignment.recordings;
    const std::optional<Drift>& drift = alignment.drift;
    const bool hasLoopback = inputs.size() > microphones;
    progress.report(0.3);

    std::optional<double> loopbackFrame;
    if (hasLoopback && !noSignalFault(recordings.channels.back(), inputs.back()))
        loopbackFrame = loopbackFrameOf(excitation, recordings, startS, alignment.ratio);
    TakeResponses responses = extractResponses(excitation, aligned, take.microphones, plan.settings,
                                               loopbackFrame, progress.part(0.4, 0.95));

    TakeResult result{judgeResponses(plan.cabin, responses, excitation.rateHz)};
    // If only noise was recorded, the timing estimates mean nothing.
    if (result.report.has(FaultKind::NotHeard))
        return result;
    if (auto fault = coverageFault(recordings, averaged))
        return refusedTake(*fault);
    const auto lostTurn = [](const LateTurn& late) {
        return !late.spoiledPeriods && !late.mayBeRecorder();
    };
    if (options == PlanOptions::Assumed && std::ranges::none_of(alignment.lateTurns, lostTurn))
        if (auto fault = otherTestFileFault(plan, played, aligned.front()))
            return refusedTake(*fault);
    if (hasLoopback && !loopbackFrame)
        addFault(result.report, {FaultKind::NoLoopback, Verdict::Refused,
                                 "Input " + std::to_string(inputs.back()) +
                                     " does not carry the loopback's signal.",
                                 "Check its cable, or use a reference speaker for timing."});
    if (drift)
        judgeTiming(*drift, plan.settings.timing.mode, result.report);
    judgeLateTurns(alignment, plan.cabin, result.report);
    if (result.report.verdict != Verdict::Refused)
        result.measurement = measurementOf(plan, std::move(responses), origin, excitation.rateHz);
    progress.report(1);
    return result;
}

} // namespace evenseat
