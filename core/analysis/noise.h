#pragma once

#include "core/model/bass_responses.h"

namespace evenseat {

/// Below this, what a speaker seems to play is too much the noise to be boosted.
inline constexpr double trustedSnrDb = 15;

/// For each speaker, the stretches of `within` where it is not that far above the noise, in third
/// octaves over all positions. None where the noise is unknown.
std::vector<std::vector<Band>> noisyBandsBySpeaker(const BassResponses& bass, Band within);

/// The same stretches in rising order, with those that touch made one.
std::vector<Band> joined(std::vector<Band> bands);

/// The RMS noise in one element of the matrix that has a row for each seat. 0 if it is unknown.
double seatNoiseAt(const BassResponses& bass, double hz);

} // namespace evenseat
