#include "measurement/process_take.h"

#include "core/base/error.h"
#include "core/base/parallel.h"
#include "core/signal/resample.h"
#include "measurement/timing/drift.h"
#include "measurement/timing/find_start.h"
#include "measurement/verdict/judge.h"
#include "measurement/verdict/recording_faults.h"

#include <limits>

namespace evenseat {
namespace {

constexpr double guardS = 0.05;        // periods are cut this early, to end before any fade arrives
constexpr double shortestJumpS = 6e-4; // no audio buffer is shorter
constexpr double sharedClockPpm = 2;
constexpr double leastLoopbackPurity = 0.7;

/// The recordings from `startS` on, as the player's clock would have sampled them.
std::vector<Samples> inStep(const SoundChannels& recordings, double startS, double drift,
                            const Schedule& schedule) {
    const double fromHz = recordings.rateHz * (1 + drift);
    const std::ptrdiff_t first = std::llround(startS * recordings.rateHz);
    const std::size_t frames = schedule.turns.back().endFrame + schedule.periodFrames / 4;
    std::vector<Samples> stepped(recordings.channels.size());
    parallelFor(stepped.size(), [&](std::size_t row) {
        const Samples& channel = recordings.channels[row];
        Samples part(std::size_t(double(frames) * fromHz / schedule.rateHz));
        const std::ptrdiff_t end = std::min(std::ssize(part), std::ssize(channel) - first);
        for (std::ptrdiff_t frame = std::max<std::ptrdiff_t>(0, -first); frame < end; ++frame)
            part[frame] = channel[first + frame];
        stepped[row] = resampleSignal(part, fromHz, schedule.rateHz);
        stepped[row].resize(frames);
    });
    return stepped;
}

/// From the first averaged period to the last, in seconds of the recordings.
struct Needed {
    double fromS;
    double toS;
};

Needed neededOf(const Schedule& schedule, double startS) {
    const Turn& last = schedule.turns.back();
    return {startS + double(schedule.turns.front().steadyFrame) / schedule.rateHz,
            startS +
                double(last.steadyFrame + last.periods * schedule.periodFrames) / schedule.rateHz};
}

std::optional<Fault> firstSampleFault(const SoundChannels& recordings,
                                      const std::vector<int>& inputs, Needed needed) {
    for (std::size_t row = 0; row < inputs.size(); ++row) {
        const std::span channel(recordings.channels[row]);
        const auto frameAt = [&](double timeS) {
            return std::size_t(std::clamp(timeS * recordings.rateHz, 0.0, double(channel.size())));
        };
        const auto sound = channel.first(frameAt(needed.toS)).subspan(frameAt(needed.fromS));
        if (auto fault = sampleFault(sound, inputs[row], recordings.rateHz))
            return fault;
    }
    return std::nullopt;
}

std::optional<Fault> coverageFault(const SoundChannels& recordings, Needed needed) {
    const double lengthS = double(recordings.channels.front().size()) / recordings.rateHz;
    if (needed.fromS < 0)
        return Fault{FaultKind::Incomplete, Verdict::Refused,
                     "The recording starts after the test signal does.",
                     "Start the recorder first, and record all of the signal."};
    if (needed.toS > lengthS)
        return Fault{FaultKind::Incomplete, Verdict::Refused,
                     "The recording ends " + numberText(needed.toS - lengthS) +
                         " s before the test signal does.",
                     "Record all of it. When measuring live, the sound must not be more than " +
                         numberText(maxLatencyS) + " s late."};
    return std::nullopt;
}

/// When the loopback heard the signal, in frames of the recordings that are in step. It may be
/// periods ahead of the microphones, since they can be late by any amount that a DSP adds.
std::optional<double> loopbackFrameOf(const Excitation& excitation, const SoundChannels& recordings,
                                      double startS, double drift) {
    const SoundChannels wire{recordings.rateHz, {recordings.channels.back()}};
    const double wireStartS = findStartS(excitation, wire.channels, wire.rateHz) - guardS / 2;
    const Turn& turn = excitation.turns.front();
    const Samples stepped = inStep(wire, wireStartS, drift, excitation).front();
    const auto period = std::span(stepped).subspan(turn.steadyFrame, excitation.periodFrames);
    const WirePulse pulse = pulseIn(excitation.signalOf(turn), {period.begin(), period.end()});
    if (!(pulse.purity > leastLoopbackPurity))
        return std::nullopt;
    const auto apart =
        double(std::llround(wireStartS * wire.rateHz) - std::llround(startS * wire.rateHz));
    return pulse.frame + apart * excitation.rateHz / (wire.rateHz * (1 + drift));
}

void judgeTiming(const Drift& drift, TimingMode mode, TakeReport& report) {
    report.driftPpm = 1e6 * drift.ratio;
    const std::string slip = numberText(1000 * std::abs(drift.slipS), 2) + " ms";
    if (std::abs(drift.slipS) >= shortestJumpS && !drift.changed) {
        report.faults.clear(); // they follow from the jump
        addFault(report, {FaultKind::Dropout, Verdict::Refused,
                          "The data jumps by " + slip + ": a dropout lost or added samples.",
                          "Close other programs, and measure again."});
    } else if (drift.slipS != 0 && !report.has(FaultKind::MicrophoneMoved)) {
        addFault(report,
                 {FaultKind::MicrophoneMoved, Verdict::Usable,
                  "The first speaker's timing shifted by " + slip + ", as if the microphone moved.",
                  "Fix the microphone in place, and measure again."});
    }
    if (mode == TimingMode::SharedClock &&
        std::abs(drift.ratio) > 1e-6 * sharedClockPpm + 5 * drift.uncertainty)
        addFault(report, {FaultKind::ClockDrift, Verdict::Usable,
                          "Output and input do not share a clock: they drift by " +
                              numberText(*report.driftPpm) + " ppm, which was corrected.",
                          "Time the takes by a reference speaker."});
}

Measurement measurementOf(const MeasurePlan& plan, std::vector<Heard> heard, Origin origin,
                          double rateHz) {
    std::ranges::sort(heard, {}, [](const Heard& row) { return row.microphone.position; });
    const bool tied = plan.settings.timing.mode == TimingMode::Loopback;
    Measurement measurement{{plan.cabin.speakers, plan.cabin.seats, {}}, origin, rateHz, {}};
    Cabin& cabin = measurement.cabin;
    for (Heard& row : heard) {
        cabin.positions.push_back(
            plan.cabin.positions[plan.cabin.positionIndex(row.microphone.position)]);
        cabin.positions.back().timeBase = tied ? loopbackTimeBase : cabin.positions.front().number;
        measurement.responses.emplace_back();
        measurement.noise.emplace_back();
        for (Path& path : row.paths) {
            // Over cables, a speaker may reach one input and leave another in exact silence.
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

TakeResult processTake(const MeasurePlan& plan, const PlannedTake& take,
                       const Excitation& excitation, const SoundChannels& recordings, Origin origin,
                       const Progress& progress) {
    const std::vector<int> inputs = inputsOf(plan, take);
    const std::size_t microphones = take.microphones.size();
    for (std::size_t row = 0; row < microphones; ++row)
        if (auto fault = emptinessFault(recordings.channels[row], inputs[row]))
            return refusedTake(*fault);

    progress.report(0);
    const double periodS = double(excitation.periodFrames) / excitation.rateHz;
    const double startS = findStartS(excitation, std::span(recordings.channels).first(microphones),
                                     recordings.rateHz) -
                          std::min(guardS, periodS / 8);
    const Needed needed = neededOf(excitation, startS);
    if (auto fault = firstSampleFault(recordings, inputs, needed))
        return refusedTake(*fault);

    progress.report(0.1);
    std::vector<Samples> stepped = inStep(recordings, startS, 0, excitation);
    const bool looped = inputs.size() > microphones;
    const std::optional<Drift> drift =
        estimateDrift(excitation, std::span(stepped).first(microphones));
    const double ratio =
        drift && std::abs(drift->ratio) > 3 * drift->uncertainty ? drift->ratio : 0;
    progress.report(0.3);
    if (ratio != 0)
        stepped = inStep(recordings, startS, ratio, excitation);

    std::optional<double> loopbackFrame;
    if (looped && !emptinessFault(recordings.channels.back(), inputs.back()))
        loopbackFrame = loopbackFrameOf(excitation, recordings, startS, ratio);
    std::vector<Heard> heard = hearTake(excitation, stepped, take.microphones, plan.settings,
                                        loopbackFrame, progress.part(0.4, 0.95));

    TakeResult result{judgeResponses(plan.cabin, heard, excitation.rateHz)};
    // Where noise alone was heard, its timing means nothing.
    if (result.report.has(FaultKind::NotHeard))
        return result;
    if (auto fault = coverageFault(recordings, needed))
        return refusedTake(*fault);
    if (looped && !loopbackFrame)
        addFault(result.report, {FaultKind::NoLoopback, Verdict::Refused,
                                 "Input " + std::to_string(inputs.back()) +
                                     " does not carry the loopback's signal.",
                                 "Check its cable, or time the takes by a reference speaker."});
    if (drift)
        judgeTiming(*drift, plan.settings.timing.mode, result.report);
    if (result.report.verdict != Verdict::Refused)
        result.measurement = measurementOf(plan, std::move(heard), origin, excitation.rateHz);
    progress.report(1);
    return result;
}

} // namespace evenseat
