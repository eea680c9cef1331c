#include "app/project/tunes.h"

#include "app/cli/command.h"
#include "app/cli/options/tune_options.h"
#include "app/cli/output/shared_reports.h"
#include "app/cli/output/terminal.h"
#include "app/formats/project/project_file.h"

namespace evenseat::cli {
namespace {

Report runTunes(const Arguments& arguments) {
    for (const char* other : {"add", "rename", "preset"})
        arguments.exclude("remove", other);
    arguments.exclude("add", "rename");
    if (arguments.has("remove") && !arguments.has("tune"))
        throw UsageError("--remove needs --tune NAME.");
    const QString path = arguments.operand(0);
    Project project = loadProject(path, showProgress("Reading"));
    const int current = project.tune.id;
    chooseTune(project, arguments);
    if (arguments.has("remove")) {
        const int removed = project.tune.id;
        removeTune(project);
        selectTune(project, removed == current ? project.tune.id : current);
    }
    if (arguments.has("add"))
        addTune(project, arguments.text("add"));
    if (arguments.has("rename"))
        renameTune(project, arguments.text("rename"));
    const QString moved = choosePreset(project, arguments);

    Report report = reportOn(project);
    if (!moved.isEmpty())
        report.note(moved);
    reportTunes(report, project);
    if (std::ranges::any_of(std::array{"tune", "add", "rename", "preset"},
                            [&](const char* option) { return arguments.has(option); }))
        saveAndReport(report, project, path);
    return report;
}

} // namespace

Command tunesCommand() {
    return {
        .name = "tunes",
        .summary = "Lists a project's tunes, or changes the list and saves the project.",
        .operands = {"PROJECT"},
        .options = {{"tune", "NAME", "Makes this tune the current one, which the others change."},
                    {"add", "NAME", "Adds a copy of the tune, which becomes current."},
                    {"rename", "NAME", "Gives the tune this name."},
                    tunePresetOption(),
                    {"remove", "", "Removes the tune of --tune."}},
        .run = runTunes};
}

} // namespace evenseat::cli
