#pragma once

#include <algorithm>
#include <cmath>
#include <numeric>
#include <span>
#include <vector>

namespace evenseat {

// Each of these needs at least one value.

inline double mean(std::span<const double> values) {
    return std::accumulate(values.begin(), values.end(), 0.0) / double(values.size());
}

/// The RMS about the mean.
inline double standardDeviation(std::span<const double> values) {
    const double centre = mean(values);
    double squares = 0;
    for (const double value : values)
        squares += (value - centre) * (value - centre);
    return std::sqrt(squares / double(values.size()));
}

inline double median(std::vector<double> values) {
    std::ranges::sort(values);
    return (values[(values.size() - 1) / 2] + values[values.size() / 2]) / 2;
}

inline double highest(std::span<const double> values) {
    return std::ranges::max(values);
}
inline double lowest(std::span<const double> values) {
    return std::ranges::min(values);
}

inline std::size_t indexOfHighest(std::span<const double> values) {
    return std::size_t(std::ranges::max_element(values) - values.begin());
}

} // namespace evenseat
