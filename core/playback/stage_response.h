#pragma once

// What the engine's way down to the low rate and back does to a bass filter.

#include "core/signal/frequency_grid.h"

namespace evenseat {

/// Filters are stored as an engine at this rate plays them.
inline constexpr int designRateHz = 48000;

/// Zero above the low rate's Nyquist frequency, where it is 100 dB down.
Spectrum stageResponse(const FrequencyGrid& grid, int rateHz);

std::vector<double> stageImpulseResponse(int rateHz);

/// The delay of the half-band stages alone, down and up.
int halfBandDelayFrames(int rateHz);

} // namespace evenseat
