#include "measurement/verdict/faults.h"

#include "core/base/error.h"

namespace evenseat {
namespace {

constexpr double sharedClockPpm = 2;
constexpr double worstClockPpm = 2500; // a card that runs at 44.0 kHz for 44.1 is within it

std::string millisecondsText(double seconds) {
    return numberText(1000 * std::abs(seconds), 2) + " ms";
}

void judgeSlip(double slipS, TakeReport& report) {
    const bool isFar = std::abs(slipS) >= shortestJumpS;
    if (report.has(FaultKind::MicrophoneMoved) && (!isFar || report.verdict == Verdict::Refused))
        return;
    std::erase_if(report.faults,
                  [](const Fault& fault) { return fault.kind == FaultKind::MicrophoneMoved; });
    addFault(report, {FaultKind::MicrophoneMoved, isFar ? Verdict::Refused : Verdict::Usable,
                      "The first speaker's timing shifted by " + millisecondsText(slipS) +
                          ", as if the microphone moved" + (isFar ? " or samples were lost." : "."),
                      "Fix the microphone in place, and measure again."});
}

} // namespace

void judgeTiming(const Drift& drift, TimingMode mode, TakeReport& report) {
    const double driftPpm = 1e6 * drift.ratio;
    const double leastDriftPpm = std::abs(driftPpm) - 5e6 * drift.uncertainty;
    report.driftPpm = driftPpm;
    if (drift.jumpS() > 0 || leastDriftPpm > worstClockPpm) {
        report.faults.clear(); // the jumps caused them
        addFault(report,
                 {FaultKind::Dropout, Verdict::Refused,
                  (drift.jumpS() > 0 ? "The data jumps by " + millisecondsText(drift.jumpS())
                                     : "The data drifts by " + numberText(driftPpm, 0) +
                                           " ppm, more than any clock") +
                      ": a dropout lost or added samples.",
                  "Close other programs, and measure again."});
        return;
    }
    if (drift.slipS != 0)
        judgeSlip(drift.slipS, report);
    if (mode == TimingMode::SharedClock && leastDriftPpm > sharedClockPpm)
        addFault(report, {FaultKind::ClockDrift, Verdict::Usable,
                          "Output and input do not share a clock: they drift by " +
                              numberText(driftPpm) + " ppm, which was corrected.",
                          "Use a reference speaker for timing."});
}

} // namespace evenseat
