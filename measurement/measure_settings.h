#pragma once

#include <optional>
#include <vector>

namespace evenseat {

inline constexpr int minMlsOrder = 12;
inline constexpr int maxMlsOrder = 20;
inline constexpr int maxPeriods = 32;
inline constexpr double minLevelDb = -80;
inline constexpr double maxLevelDb = -6;

struct MeasureSettings {
    std::vector<int> outputs =
        {};                       ///< from 1, in any order; each becomes the speaker of that number
    std::vector<int> inputs = {}; ///< likewise, the position of that number
    double levelDb = -30;         ///< of the test signal's peaks, against full scale
    int periods = 3;              ///< how many are averaged
    std::optional<double> rateHz = {}; ///< the device's own unless set
    std::optional<int> mlsOrder = {};  ///< unless set, the lowest whose period lasts a second
};

} // namespace evenseat
