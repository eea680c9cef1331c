#include "app/cli/options/tune_options.h"

#include "app/actions/input.h"
#include "app/cli/output/terminal.h"
#include "app/project/tunes.h"
#include "dsp_target/link/board_text.h"

namespace evenseat::cli {

Option tuneOption() {
    return {"tune", "NAME", "One of the project's tunes; by default the current one."};
}

Option tunePresetOption() {
    return {"preset", "N",
            "The preset of a board that the tune is for. A tune that has it already gets this "
            "one's. A project's only tune may have none."};
}

void chooseTune(Project& project, const Arguments& arguments, UnknownTune unknown) {
    if (!arguments.has("tune"))
        return;
    const QString name = arguments.text("tune");
    if (const std::optional<int> id = findTune(project, name))
        return selectTune(project, *id);
    if (unknown == UnknownTune::Added)
        return hasNamedTunes(project) || project.filters ? addTune(project, name)
                                                         : renameTune(project, name);
    QStringList names;
    for (const Tune& tune : project.tunes())
        names << '"' + tuneName(tune.label) + '"';
    throw Error("The project has no tune \"" + name.toStdString() + "\".",
                "Choose from " + names.join(", ").toStdString() + ".");
}

Project openTune(const Arguments& arguments) {
    Project project = openInput(arguments.operand(0), showProgress("Reading"));
    chooseTune(project, arguments);
    return project;
}

QString choosePreset(Project& project, const Arguments& arguments) {
    if (!arguments.has("preset"))
        return {};
    const QString text = arguments.text("preset");
    const std::optional<int> preset =
        text == "none" ? std::nullopt : std::optional(presetIndex(parseInteger(text, "--preset")));
    const std::optional<int> before = project.tune.preset;
    setTunePreset(project, project.tune.id, preset);
    for (const auto& other : project.otherTunes)
        if (before && other->label.preset == before)
            return QString("The tune \"%1\" moves to preset %2.")
                .arg(tuneName(other->label), QString::number(*before + 1));
    return {};
}

} // namespace evenseat::cli
