#pragma once

#include "core/model/measurement.h"

namespace evenseat {

/// One seamless period of pink noise, with a peak of 1: every frequency of the period within `band`
/// has exactly its share of the power, at a random phase. `frames` is even. The level falls to
/// nothing over `edgeOctaves` inside each end of the band.
Samples pinkNoisePeriod(Band band, double rateHz, std::size_t frames, double edgeOctaves = 0);

/// Repeats a period for `frames`, at `gain`, fading in and out over these many frames.
Samples repeated(const Samples& period, std::size_t frames, double gain, std::size_t fadeInFrames,
                 std::size_t fadeOutFrames);

} // namespace evenseat
