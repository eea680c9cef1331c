#pragma once

#include <span>
#include <vector>

namespace evenseat {

/// A signal at another rate, with the same amplitude and the same time at sample 0.
/// Exact up to 95% of the lower Nyquist frequency.
std::vector<float> resampleSignal(std::span<const float> samples, double fromHz, double toHz);

/// The same for an impulse response, which keeps its frequency response rather than its amplitude.
std::vector<float> resampleResponse(std::span<const float> samples, double fromHz, double toHz);

} // namespace evenseat
