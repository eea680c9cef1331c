#pragma once

// Parts of a report that several commands give.

#include "app/cli/output/report.h"
#include "app/project/project.h"

namespace evenseat {
class Analysis;
}

namespace evenseat::cli {

/// A report that starts by saying whether the project is simulated, and names its tune.
Report reportOn(const Project& project);

/// The current tune's name, if the project's tunes have names.
void reportTune(Report& report, const Project& project);
void reportTunes(Report& report, const Project& project);

void reportMeasurement(Report& report, const Measurement& measurement);
void reportFilters(Report& report, const Filters& filters);

/// The band, and the speakers and seats that the settings choose to design for.
void reportChoice(Report& report, const DesignSettings& settings, const Cabin& cabin);

/// The seat gains and delays that `constraint` makes of the picks, and how well it meets each.
/// Unless `inWords`, they are in the JSON alone.
void reportPicks(Report& report, const Analysis& analysis, const std::vector<double>& picksHz,
                 bool inWords = true);

void saveAndReport(Report& report, const Project& project, const QString& path);

} // namespace evenseat::cli
