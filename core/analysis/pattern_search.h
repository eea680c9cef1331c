#pragma once

#include "core/analysis/band_shortfall.h"
#include "core/analysis/seat_pattern.h"
#include "core/model/design_settings.h"

namespace evenseat {

/// What a pick asks: that at `hz` the seat pattern has nothing along `badDirection`.
struct PickConstraint {
    double hz;
    Vector badDirection;
};

/// None for a single speaker or seat, which has no bad direction.
std::vector<PickConstraint> constraintsAt(const SeatMatrix& matrix,
                                          const std::vector<double>& picksHz, ConditionKind kind);

/// The gains and delays that meet the picks, or come nearest, and then leave least of the band out
/// of reach. The gains differ by at most `maxDifferenceDb` and their mean square is 1; the delays'
/// mean is 0.
SeatPattern searchSeatPattern(const BandShortfall& shortfall, int seats,
                              const std::vector<PickConstraint>& picks, double maxDifferenceDb);

} // namespace evenseat
