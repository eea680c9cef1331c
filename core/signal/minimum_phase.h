#pragma once

#include "core/signal/fft.h"

namespace evenseat {

/// The response with these positive gains, one for each of the transform's bins, and the least
/// delay.
Spectrum minimumPhase(std::span<const double> gains, const RealFft& fft);

} // namespace evenseat
