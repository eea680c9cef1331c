#pragma once

#include <algorithm>
#include <cmath>
#include <span>

namespace evenseat {

/// Just under the largest sample of any converter.
inline constexpr float clippingPeak = 0.99F;

inline float peakOf(std::span<const float> samples) {
    float peak = 0;
    for (const float sample : samples)
        peak = std::max(peak, std::abs(sample));
    return peak;
}

inline double energyOf(std::span<const float> samples) {
    double energy = 0;
    for (const double sample : samples)
        energy += sample * sample;
    return energy;
}

} // namespace evenseat
