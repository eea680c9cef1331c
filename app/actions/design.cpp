#include "app/actions/design.h"

#include "core/analysis/speaker_checks.h"
#include "core/base/error.h"

namespace evenseat {

DesignResult designProject(const Project& project, const BassResponses& bass,
                           const Progress& progress) {
    const Measurement& measurement = project.requireMeasurement();
    const DesignSettings& settings = project.settings;
    const Progress designing = progress.part(0, 0.9);
    Design made =
        project.filters ? Design{*project.filters} : design(measurement, bass, settings, designing);
    if (project.filters && !project.filters->drivers.empty()) // their curves are not stored
        made.drivers = correctDrivers(measurement, settings, designing);
    progress.report(0.9);
    Assessment assessment = assess(bass, made.filters, settings, &measurement);
    return {std::move(made), settings, std::move(assessment)};
}

std::vector<std::string> designOutdatedTunes(Project& project, const BassResponses& bass,
                                             const Progress& progress) {
    const Measurement& measurement = project.requireMeasurement();
    std::vector<std::string> names;
    project.changeEveryTune([&](Tune& tune) {
        if (tune.filters)
            return;
        try {
            fitDefaultBand(tune.settings, bass);
            tune.filters = design(measurement, bass, tune.settings, progress).filters;
        } catch (const Error& error) {
            throw Error("The tune \"" + tune.label.name + "\" could not be designed.",
                        error.what());
        }
        names.push_back(tune.label.name);
    });
    return names;
}

PickUse pickUseOf(const DesignSettings& settings) {
    if (settings.method == "constraint")
        return PickUse::Constrained;
    // An unknown name is for the design to refuse.
    const auto method = std::ranges::find(designMethods(), settings.method, &DesignMethod::name);
    return method == designMethods().end() || method->usesPicks ? PickUse::Weighted
                                                                : PickUse::Ignored;
}

bool picksTakeEffect(const DesignSettings& settings) {
    return !settings.picksHz.empty() && pickUseOf(settings) != PickUse::Ignored;
}

std::string ignoredPicksText(const DesignSettings& settings) {
    return "The method " + settings.method + " makes no use of the picks.";
}

DesignSettings withoutPicks(DesignSettings settings) {
    settings.picksHz.clear();
    return settings;
}

PickEffects pickEffectsOf(const Project& project, const BassResponses& bass,
                          const Progress& progress) {
    const Design unpicked =
        design(project.requireMeasurement(), bass, withoutPicks(project.settings), progress);
    return pickEffectsOf(bass, project.settings, project.requireFilters(), unpicked.filters);
}

} // namespace evenseat
