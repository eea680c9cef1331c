#pragma once

#include "measurement/take_settings.h"

#include <vector>

namespace evenseat {

/// The few choices of a measurement in one take.
struct MeasureSettings {
    std::vector<int> outputs = {}; ///< from 1, in any order; each is the speaker of that number
    std::vector<int> inputs = {};  ///< likewise, the position of that number
    double levelDb = TakeSettings().levelDb;
    int periods = TakeSettings().periods;
    std::optional<double> rateHz = {};
    std::optional<int> mlsOrder = {};
};

} // namespace evenseat
