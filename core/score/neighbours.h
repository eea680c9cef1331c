#pragma once

// Where positions lie among each other, as far as their responses show. Users give no coordinates.

#include "core/model/bass_responses.h"

namespace evenseat {

/// The positions near one, itself included.
struct Neighbours {
    int inSeat = 0; ///< how many share its seat, whether or not they were grouped into one
    /// What is left of headMovementM, in the directions that they do not span.
    double uncoveredMovementM = 0;
};

std::vector<Neighbours> neighboursOfEach(const BassResponses& bass);

} // namespace evenseat
