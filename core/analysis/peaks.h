#pragma once

#include "core/analysis/analysis.h"

namespace evenseat {

/// The peaks that stand out of a curve, worst first. Lesser ones close to a peak are grouped under
/// it.
std::vector<ConditionPeak> findPeaks(const std::vector<double>& hz,
                                     const std::vector<double>& condition);

} // namespace evenseat
