#pragma once

#include "core/base/progress.h"
#include "measurement/excitation.h"

namespace evenseat {

/// The frames from playing to the strongest arrival, over all paths of the take. Past maxLatencyS,
/// it tells only that the sound came too late.
std::size_t findLatency(const Excitation& excitation, const Take& take,
                        const Progress& progress = {});

/// The impulse responses, [input][turn], each one period long and without its mean. All start at
/// the same time: 50 ms before `latencyFrames`, or an eighth of the period if that is less.
std::vector<std::vector<Samples>> deconvolve(const Excitation& excitation, const Take& take,
                                             std::size_t latencyFrames,
                                             const Progress& progress = {});

} // namespace evenseat
