#pragma once

#include "core/model/level_curve.h"
#include "core/signal/fft.h"

namespace evenseat {

/// What undoes a microphone's response, at the bins of `fft`. It has minimum phase, as microphones
/// do, so it adds no delay.
Spectrum calibrationCorrection(const LevelCurve& microphone, const RealFft& fft, double rateHz);

} // namespace evenseat
