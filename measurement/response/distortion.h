#pragma once

#include "measurement/signal/test_signal.h"
#include "measurement/take_report.h"

namespace evenseat {

/// The harmonics in one period of a sweep's response, where each comes ahead of the true arrival.
/// Only those that fall within the sweep's band can be seen.
std::vector<Harmonic> distortionOf(std::span<const double> response, const TestSignal& sweep,
                                   double rateHz);

} // namespace evenseat
