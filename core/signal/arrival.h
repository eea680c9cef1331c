#pragma once

#include "core/signal/frequency_grid.h"

namespace evenseat {

struct Pulse {
    double timeS = 0;
    double sign = 1;
};

/// Where the signal with this spectrum is largest, between samples too, within half the grid's
/// period either side of zero.
Pulse strongestPulse(const Spectrum& spectrum, const FrequencyGrid& grid);

} // namespace evenseat
