#pragma once

#include "measurement/response/heard_take.h"

namespace evenseat {

/// Signal-to-noise, distortion, and the faults that the responses show.
TakeReport judgeResponses(const Cabin& cabin, const std::vector<Heard>& heard, double rateHz);

/// Keeps the worst faults first, and the verdict in step with them.
void addFault(TakeReport& report, Fault fault);

} // namespace evenseat
