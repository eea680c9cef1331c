#pragma once

#include "measurement/signal/excitation.h"

#include <cmath>

namespace evenseat {

/// The time in the recordings at which the excitation's first frame was heard, to about 20 ms.
/// Negative if they began later. It means nothing if the signal is not in them.
double findStartS(const Excitation& excitation, std::span<const Samples> recordings,
                  double recordingRateHz);

inline constexpr double shortestJumpS = 6e-4; // no audio buffer is shorter

struct Drift {
    double ratio = 0;       ///< how much faster the recorder's clock runs: 1e-6 is 1 ppm
    double uncertainty = 0; ///< the standard error of that
    double jumpInTurnS = 0; ///< the longest jump between one turn's periods, or 0
    /// How much later the last turn came than the drift explains; 0 unless that is significant.
    double slipS = 0;
    bool changed = false; ///< the last turn was not only shifted, but also sounded different

    /// By how much the data clearly jumps, or 0.
    double jumpS() const {
        const bool slipIsJump = std::abs(slipS) >= shortestJumpS && !changed;
        return slipIsJump ? std::abs(slipS) : jumpInTurnS;
    }
};

/// Estimates clock drift by comparing a recording with its own repeats, so it needs no sharp
/// arrival and works with a woofer. The recordings must be at the excitation's nominal rate, and
/// roughly aligned with its frames. The result is empty if nothing in them repeats.
std::optional<Drift> estimateDrift(const Excitation& excitation,
                                   std::span<const Samples> recordings);

struct CorrelationPeak {
    double frame = 0;  ///< with sub-sample precision
    double purity = 0; ///< the share of the recorded energy that a pure delay explains
};

/// Finds the peak of the cross-correlation between a test signal and one recorded period.
CorrelationPeak correlationPeak(const TestSignal& signal, const std::vector<double>& recorded);

} // namespace evenseat
