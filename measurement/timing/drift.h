#pragma once

#include "measurement/signal/excitation.h"

namespace evenseat {

struct Drift {
    double ratio = 0;       ///< by which the recorder's clock is faster: 1e-6 is 1 ppm
    double uncertainty = 0; ///< the standard error of that
    /// How much later the last turn came than the drift explains; 0 unless that is beyond doubt.
    double slipS = 0;
    bool changed = false; ///< and it did not merely come later, but sounded different
};

/// Compares what was heard with its own repeats, so it needs no sharp arrival and a woofer will do.
/// The recordings are at the excitation's nominal rate, and roughly in step with its frames.
/// Empty if nothing in them repeats.
std::optional<Drift> estimateDrift(const Excitation& excitation,
                                   std::span<const Samples> recordings);

struct WirePulse {
    double frame = 0;  ///< to a small fraction
    double purity = 0; ///< the share of what was heard that a plain delay explains
};

/// The strongest pulse in the response to one period of a signal.
WirePulse pulseIn(const TestSignal& signal, const std::vector<double>& heard);

} // namespace evenseat
