#pragma once

#include "app/project/project.h"
#include "core/design/design.h"
#include "core/score/assessment.h"
#include "core/score/pick_effects.h"

namespace evenseat {

/// A design, the settings that it came from, and what the chosen positions will hear.
struct DesignResult : Design {
    DesignSettings settings;
    Assessment assessment;
};

/// Designs and scores. A project that has filters keeps them, and they are only scored. It needs no
/// analysis, so it also works where that fails. `bass` is prepared from the project's measurement.
DesignResult designProject(const Project& project, const BassResponses& bass,
                           const Progress& progress = {});

/// Designs each tune that has no filters, and returns their names. An Error names its tune.
std::vector<std::string> designOutdatedTunes(Project& project, const BassResponses& bass,
                                             const Progress& progress = {});

/// What the chosen method makes of picks.
enum class PickUse {
    Ignored,
    Weighted,   ///< the level near them counts for more
    Constrained ///< only here are the seat targets, "met" and the drive saved true of the filters
};

PickUse pickUseOf(const DesignSettings& settings);

/// Whether there are picks, and the method uses them.
bool picksTakeEffect(const DesignSettings& settings);

/// A sentence for a method that ignores picks.
std::string ignoredPicksText(const DesignSettings& settings);

DesignSettings withoutPicks(DesignSettings settings);

/// What the picks changed in a project's filters, which takes a second design.
PickEffects pickEffectsOf(const Project& project, const BassResponses& bass,
                          const Progress& progress = {});

} // namespace evenseat
