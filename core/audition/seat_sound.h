#pragma once

#include "core/model/filters.h"

namespace evenseat {

inline constexpr int auditionRateHz = 48000;

/// The impulse response from each input to one position, at auditionRateHz. Both sets have the
/// filters' latency and attenuation, so that they line up.
struct SeatSound {
    std::vector<std::vector<double>> before;
    std::vector<std::vector<double>> after;
    /// Set where the measurement holds only bass. Above it both sets are the same plain delay, at
    /// the level that `before` has in the band.
    std::optional<double> passedAboveHz = {};
};

/// `position` is a number, and `band` is the design's.
SeatSound seatSound(const Measurement& measurement, const Filters& filters, int position,
                    Band band);

} // namespace evenseat
