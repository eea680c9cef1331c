#pragma once

#include "core/model/measurement.h"

namespace evenseat {

/// One period, 2^order - 1 samples of +1 and -1. Orders run from minMlsOrder to maxMlsOrder.
Samples maximumLengthSequence(int order);

} // namespace evenseat
