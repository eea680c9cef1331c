#pragma once

#include <vector>

namespace evenseat {

/// Levels at rising frequencies: a calibration, a target, a noise floor.
struct LevelCurve {
    std::vector<double> hz = {};
    std::vector<double> db = {};

    bool empty() const { return hz.empty(); }

    /// Interpolated over log frequency, holding the end values. An empty curve is 0 dB throughout.
    double dbAt(double atHz) const;

    bool operator==(const LevelCurve&) const = default;
};

} // namespace evenseat
