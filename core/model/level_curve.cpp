#include "core/model/level_curve.h"

#include <algorithm>
#include <cmath>

namespace evenseat {

double LevelCurve::dbAt(double atHz) const {
    if (empty())
        return 0;
    if (!(atHz > hz.front()))
        return db.front();
    if (atHz >= hz.back())
        return db.back();
    const auto above = std::size_t(std::ranges::upper_bound(hz, atHz) - hz.begin());
    const double low = hz[above - 1];
    // Some files start at 0 Hz, which has no logarithm.
    const double share = low > 0 ? std::log(atHz / low) / std::log(hz[above] / low)
                                 : (atHz - low) / (hz[above] - low);
    return std::lerp(db[above - 1], db[above], share);
}

} // namespace evenseat
