#pragma once

#include <cmath>

namespace evenseat::dsp {

/// Silence in place of NaN, of what could overflow, and of what would lead to slow denormals.
inline float sanitized(float sample) noexcept {
    const float size = std::abs(sample);
    const float notTiny = size >= 1e-15F ? sample : 0.0F;
    return size <= 1e6F ? notTiny : 0.0F;
}

} // namespace evenseat::dsp
