#pragma once

#include "core/model/filters.h"

namespace evenseat {

/// The driver filters of a design at some sample rate.
struct FittedDrivers {
    std::vector<Samples> taps = {}; ///< for each output, of one length; or none
    int delayFrames = 0;
};

/// At another rate than the stored one, the response is the same up to 90% of the lower Nyquist
/// frequency, and a plain delay above it. Filters with next to no delay get a few frames more.
FittedDrivers fitDrivers(const Filters& filters, int rateHz);

} // namespace evenseat
