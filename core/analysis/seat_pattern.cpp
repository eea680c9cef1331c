#include "core/analysis/seat_pattern.h"

namespace evenseat {

SeatPattern SeatPattern::equal(std::size_t seats) {
    return {std::vector<double>(seats, 1), std::vector<double>(seats, 0)};
}

SeatPattern SeatPattern::through(const Spectrum& values, double hz) {
    SeatPattern pattern;
    for (const Complex& value : values) {
        pattern.gains.push_back(std::abs(value));
        // The thesis's equation 22 lacks this minus, and so gives the conjugate.
        pattern.delaysS.push_back(-std::arg(value) / (2 * pi * hz));
    }
    return pattern;
}

Spectrum SeatPattern::at(double hz) const {
    Spectrum values(gains.size());
    for (std::size_t seat = 0; seat < values.size(); ++seat)
        values[seat] = gains[seat] * delayResponse(hz, delaysS[seat]);
    return values;
}

} // namespace evenseat
