#pragma once

#include "core/base/units.h"

#include <optional>
#include <string>
#include <vector>

namespace evenseat {

enum class ConditionKind {
    SingularValues, ///< the default: independent of wiring, and fine for any shape of matrix
    Eigenvalues     ///< the papers' form, for as many seats as speakers
};

/// All that the user chooses for an analysis and a design.
struct DesignSettings {
    std::string method = {}; ///< a name from designMethods(); empty for the default
    Band band{40, 300};
    std::vector<int> speakers = {};  ///< numbers; empty for all. The others are silent.
    std::vector<int> positions = {}; ///< numbers; empty for all
    std::vector<double> picksHz = {};
    ConditionKind conditionKind = ConditionKind::SingularValues;
    std::optional<double> maxBoostDb = {}; ///< empty for the method's default
    std::optional<double> latencyMs = {};  ///< the whole delay; empty for the method's default

    bool operator==(const DesignSettings&) const = default;
};

inline constexpr Band widestBand{10, 500};
inline constexpr double minBandOctaves = 1.0 / 3;
inline constexpr double highestBoostLimitDb = 30;
inline constexpr double minLatencyMs = 12;
inline constexpr double maxLatencyMs = 500;
inline constexpr int maxPicks = 32;

/// Throws an Error for a band, pick, boost limit or latency outside the ranges above.
void validate(const DesignSettings& settings);

} // namespace evenseat
