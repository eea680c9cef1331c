#pragma once

#include "core/design/problem.h"
#include "core/model/filters.h"

namespace evenseat {

/// Turns a method's taps into every path from two inputs to `outputs` speakers. Above the band odd
/// speakers get the left input and even ones the right; from its top down, all get both as mono.
/// One attenuation then offsets the highest gain.
Filters assembleFilters(const DesignProblem& problem, const BassTaps& taps, int outputs);

} // namespace evenseat
