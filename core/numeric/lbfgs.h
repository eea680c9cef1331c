#pragma once

#include "core/base/progress.h"

#include <functional>
#include <vector>

namespace evenseat {

/// Gives the cost at a point, and writes its gradient there.
using Objective =
    std::function<double(const std::vector<double>& point, std::vector<double>& gradient)>;

struct MinimizeOptions {
    int maxSteps = 100;
    double tolerance = 1e-9; ///< stops when a step gains less than this share of the cost
    int memory = 8;
    /// Multiplies a vector by a guess at the inverse Hessian, in place. Only its shape matters.
    std::function<void(std::vector<double>&)> precondition = {};
    Progress progress = {};
};

/// Moves `point` downhill by limited-memory BFGS, and returns the cost there.
double minimize(const Objective& objective, std::vector<double>& point,
                const MinimizeOptions& options);

} // namespace evenseat
