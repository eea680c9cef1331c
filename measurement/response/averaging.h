#pragma once

#include "measurement/signal/excitation.h"

namespace evenseat {

/// Periods are compared in this many blocks, so that a slam costs only the blocks that it spoils.
inline constexpr std::size_t blocksInPeriod = 32;

/// One turn as one microphone heard it.
struct Average {
    std::vector<double> period = {};
    std::vector<double> noise = {}; ///< another draw of the noise that is left in `period`
    int rejectedPeriods = 0;        ///< wholly or in part
};

/// The mean power in each block.
std::vector<double> blockPowers(std::span<const double> period);

/// One for each turn. The recording is in step with the excitation's frames, and `deconvolvers`
/// go with its signals.
std::vector<Average> averageTurns(const Excitation& excitation, const Samples& recording,
                                  const std::vector<CircularFilter>& deconvolvers);

} // namespace evenseat
