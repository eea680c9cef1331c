#pragma once

#include "core/model/design_settings.h"
#include "core/model/filters.h"

#include <memory>
#include <optional>

namespace evenseat {

/// All that a project file holds. Copies share the measurement, so they are cheap.
struct Project {
    std::shared_ptr<const Measurement> measurement = {}; ///< null before measuring
    DesignSettings settings = {};
    std::optional<Filters> filters = {}; ///< designed from this measurement with these settings

    /// These throw an Error that says which step to take first.
    const Measurement& requireMeasurement() const;
    const Filters& requireFilters() const;

    bool isSimulated() const { return measurement && measurement->origin == Origin::Simulated; }
};

} // namespace evenseat
