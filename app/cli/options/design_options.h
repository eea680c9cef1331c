#pragma once

// The options of analyze, design and compare, and how they change a project's settings.

#include "app/cli/options/arguments.h"
#include "app/cli/options/tune_options.h"
#include "app/cli/output/report.h"
#include "app/project/project.h"
#include "core/model/bass_responses.h"

namespace evenseat::cli {

/// What to analyze: band, speakers, positions, seats and picks.
Options analysisOptions();

/// Those, and all other design settings.
Options designOptions();

/// A project under the options that were given, ready to work on.
struct Job {
    Project project;
    BassResponses bass;
    Report report; ///< begun, with notes on stored settings that the user may not expect
};

/// Opens the first operand, and lays the options that were given over a tune's settings.
Job openJob(const Arguments& arguments, UnknownTune unknown = UnknownTune::Refused);

} // namespace evenseat::cli
