#pragma once

#include "measurement/signal/excitation.h"

namespace evenseat {

/// The time in the recordings at which the excitation's first frame was heard, to about 20 ms.
/// Negative if they began later. It means nothing if the signal is not in them.
double findStartS(const Excitation& excitation, std::span<const Samples> recordings,
                  double recordingRateHz);

} // namespace evenseat
