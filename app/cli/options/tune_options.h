#pragma once

// The options that choose one of a project's tunes, and its preset.

#include "app/cli/options/arguments.h"
#include "app/project/project.h"

namespace evenseat::cli {

Option tuneOption();
Option tunePresetOption();

enum class UnknownTune { Refused, Added };

/// Makes the tune of --tune current. An added one is a copy of the current tune, and takes its
/// place if that was never named or designed.
void chooseTune(Project& project, const Arguments& arguments,
                UnknownTune unknown = UnknownTune::Refused);

/// Opens the first operand, with the tune of --tune current.
Project openTune(const Arguments& arguments);

/// Gives the current tune the preset of --preset. Says which tune that moves, if any.
QString choosePreset(Project& project, const Arguments& arguments);

} // namespace evenseat::cli
