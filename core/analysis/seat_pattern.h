#pragma once

#include "core/base/units.h"

namespace evenseat {

/// One gain and one delay for each seat, used at all frequencies.
struct SeatPattern {
    std::vector<double> gains;
    std::vector<double> delaysS;

    static SeatPattern equal(std::size_t seats);

    /// The pattern with the shortest delays that is exactly `values` at `hz`.
    static SeatPattern through(const Spectrum& values, double hz);

    Spectrum at(double hz) const;
};

} // namespace evenseat
