#pragma once

// Parts of a report that several commands give.

#include "app/cli/report.h"
#include "app/formats/project.h"

namespace evenseat {
class Analysis;
}

namespace evenseat::cli {

/// A report that starts by saying whether the project is simulated.
Report reportOn(const Project& project);

void reportMeasurement(Report& report, const Measurement& measurement);
void reportFilters(Report& report, const Filters& filters);

/// The band, and the speakers and seats of `chosen`.
void reportChoice(Report& report, const DesignSettings& settings, const Cabin& chosen);

/// The seat gains and delays that the picks lead to, and how well each pick is met.
void reportPicks(Report& report, const Analysis& analysis, const std::vector<double>& picksHz);

void saveAndReport(Report& report, const Project& project, const QString& path);

/// Saves a new project of this measurement.
Report keepMeasurement(Measurement measurement, const QString& path);

} // namespace evenseat::cli
