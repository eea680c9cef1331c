#pragma once

#include "core/base/progress.h"
#include "core/model/bass_responses.h"
#include "core/model/design_settings.h"
#include "core/model/filters.h"

#include <span>
#include <string_view>

namespace evenseat {

struct DesignProblem;
struct BassTaps;

struct DesignMethod {
    std::string_view name;    ///< as typed after --method
    std::string_view title;   ///< for a menu
    std::string_view summary; ///< one sentence
    double defaultLatencyMs;
    double defaultMaxBoostDb;
    bool usesPicks;
    BassTaps (*solve)(const DesignProblem&, const Progress&);
    /// In place of `solve`, for a method whose filters are no taps.
    Filters (*solveWhole)(const BassResponses&, const DesignSettings&, const Progress&) = nullptr;
};

inline constexpr std::string_view parametricMethodName = "parametric";

/// Every method. The first is the default.
std::span<const DesignMethod> designMethods();

/// The default for an empty name. Throws an Error that lists the names for an unknown one.
const DesignMethod& designMethod(std::string_view name);

/// The same settings, with the method, boost limit and latency that would be used spelled out.
DesignSettings withDefaults(DesignSettings settings);

/// Designs for the speakers and positions that the settings choose from `bass`.
/// The same input always gives the same filters.
Filters design(const BassResponses& bass, const DesignSettings& settings,
               const Progress& progress = {});

} // namespace evenseat
