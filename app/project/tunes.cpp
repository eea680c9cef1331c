#include "app/project/tunes.h"

#include "core/base/error.h"

#include <set>

namespace evenseat {
namespace {

Tune& tuneWithId(std::vector<Tune>& tunes, int id) {
    const auto found = std::ranges::find(tunes, id, [](const Tune& tune) { return tune.label.id; });
    if (found == tunes.end())
        throw Error("That tune is no longer in the project.", "Choose another.");
    return *found;
}

Tune* tuneInPreset(std::vector<Tune>& tunes, int preset) {
    const auto found = std::ranges::find_if(
        tunes, [preset](const Tune& tune) { return tune.label.preset == preset; });
    return found == tunes.end() ? nullptr : &*found;
}

void requireValidName(const QString& name) {
    if (name.trimmed().isEmpty())
        throw Error("A tune needs a name.", "Give one such as Driver.");
    const QList<uint> characters = name.toUcs4();
    if (characters.size() > maxTuneNameLength)
        throw Error("A tune's name is too long.",
                    "Use at most " + std::to_string(maxTuneNameLength) + " characters.");
    if (name != name.simplified() || std::ranges::any_of(characters, [](char32_t character) {
            return QChar::category(character) == QChar::Other_Control;
        }))
        throw Error("A tune's name holds a control character or extra space.", "Leave that out.");
}

void setValidTunes(Project& project, const std::vector<Tune>& tunes, int currentId) {
    requireValid(tunes);
    project.setTunes(tunes, currentId);
}

} // namespace

bool hasNamedTunes(const Project& project) {
    return !project.otherTunes.empty() || project.tune.name != TuneLabel().name;
}

QString tuneName(const TuneLabel& tune) {
    return QString::fromStdString(tune.name);
}

std::optional<int> findTune(const Project& project, const QString& name) {
    for (const Tune& tune : project.tunes())
        if (tuneName(tune.label).toCaseFolded() == name.simplified().toCaseFolded())
            return tune.label.id;
    return std::nullopt;
}

void selectTune(Project& project, int id) {
    if (id == project.tune.id)
        return;
    std::vector<Tune> tunes = project.tunes();
    project.setTunes(tunes, tuneWithId(tunes, id).label.id);
}

Project withTune(Project project, int id) {
    selectTune(project, id);
    return project;
}

void addTune(Project& project, const QString& name) {
    std::vector<Tune> tunes = project.tunes();
    const int id = tunes.back().label.id + 1;
    tunes.push_back({{id, name.simplified().toStdString()}, project.settings, project.filters});
    for (Tune& tune : tunes)
        for (int preset = 0; !tune.label.preset; ++preset)
            if (!tuneInPreset(tunes, preset))
                tune.label.preset = preset;
    setValidTunes(project, tunes, id);
}

void renameTune(Project& project, const QString& name) {
    std::vector<Tune> tunes = project.tunes();
    tuneWithId(tunes, project.tune.id).label.name = name.simplified().toStdString();
    setValidTunes(project, tunes, project.tune.id);
}

void removeTune(Project& project) {
    if (project.otherTunes.empty())
        throw Error("This is the project's only tune.", "Add another before you remove it.");
    std::vector<Tune> tunes = project.tunes();
    const std::ptrdiff_t index = &tuneWithId(tunes, project.tune.id) - tunes.data();
    tunes.erase(tunes.begin() + index);
    project.setTunes(tunes, tunes[std::max<std::ptrdiff_t>(index - 1, 0)].label.id);
}

void setTunePreset(Project& project, int id, std::optional<int> preset) {
    std::vector<Tune> tunes = project.tunes();
    Tune& tune = tuneWithId(tunes, id);
    if (Tune* holder = preset ? tuneInPreset(tunes, *preset) : nullptr)
        holder->label.preset = tune.label.preset;
    tune.label.preset = preset;
    setValidTunes(project, tunes, project.tune.id);
}

void requireValid(const std::vector<Tune>& tunes) {
    const std::string most = std::to_string(maxTunes);
    if (tunes.empty() || std::ssize(tunes) > maxTunes)
        throw Error("A project holds 1 to " + most + " tunes, one for each preset of a board.",
                    "Remove one first, or save the project under another name.");
    std::set<QString> names;
    std::set<int> presets;
    for (const Tune& tune : tunes) {
        const QString name = tuneName(tune.label);
        requireValidName(name);
        if (!names.insert(name.toCaseFolded()).second)
            throw Error("Two tunes cannot both be called \"" + tune.label.name + "\".",
                        "Choose another name.");
        const std::optional<int> preset = tune.label.preset;
        if (preset && (*preset < 0 || *preset >= maxTunes))
            throw Error("A board has no preset " + numberText(*preset + 1.0) + ".",
                        "Choose one from 1 to " + most + ".");
        if (preset ? !presets.insert(*preset).second : tunes.size() > 1)
            throw Error("The tune \"" + tune.label.name + "\" has no preset of its own.",
                        "Give each tune a different one.");
    }
}

} // namespace evenseat
