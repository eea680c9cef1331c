#include "app/formats/project.h"

#include "core/base/error.h"

namespace evenseat {

const Measurement& Project::requireMeasurement() const {
    if (!measurement)
        throw Error("The project holds no measurement.", "Measure or import responses first.");
    return *measurement;
}

const Filters& Project::requireFilters() const {
    if (!filters)
        throw Error("The project holds no filters.", "Design them first.");
    return *filters;
}

} // namespace evenseat
