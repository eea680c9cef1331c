#pragma once

// The simulated room of Bank's "Full room equalization at low frequencies with asymmetric
// loudspeaker arrangements" (AES 132, 2012): 6 x 5 x 2.6 m, four subwoofers, 13 x 13 positions.

#include "core/model/measurement.h"

namespace evenseat {

enum class ShoeboxLayout { Symmetric, OneMoved, AllMoved };

/// Positions 1 to 49 are the control points, which a design may use. The rest lie between them.
inline constexpr int shoeboxControlPoints = 49;
inline constexpr int shoeboxPositions = 169;

/// The numbers of the positions between the control points, for DesignSettings::checkPositions.
std::vector<int> shoeboxCheckPositions();

/// The true responses up to 500 Hz, with all places filled in. Each position is a seat of its own.
Measurement simulateShoebox(ShoeboxLayout layout = ShoeboxLayout::OneMoved, double rateHz = 1500);

} // namespace evenseat
