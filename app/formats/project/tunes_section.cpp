// The current tune's settings and filters are at the top of the manifest, as in a file that lists
// no tunes. Each other tune has them in its item of `tunes`, and its entries in a folder.
#include "app/formats/project/sections.h"
#include "app/project/tunes.h"

namespace evenseat {
namespace {

QString tuneFolder(int number) {
    return QString("tunes/%1/").arg(number);
}

void writeDesign(const Tune& tune, QJsonObject& json, ZipEntries& entries, const QString& folder) {
    json["settings"] = writeSettings(tune.settings, entries, folder);
    if (tune.filters)
        json["filters"] = writeFilters(*tune.filters, entries, folder);
}

Tune readDesign(TuneLabel label, const ManifestValue& json, const ZipReader& archive,
                const QString& folder) {
    return {std::move(label), readSettings(json["settings"], archive, folder),
            readFilters(json, archive, folder)};
}

TuneLabel readLabel(const ManifestValue& json, int number) {
    TuneLabel label{number, json["name"].text()};
    if (const ManifestValue preset = json["preset"]; preset.isPresent()) {
        preset.require(preset.integer() >= 1);
        label.preset = preset.integer() - 1;
    }
    return label;
}

} // namespace

void writeTunes(const Project& project, QJsonObject& manifest, ZipEntries& entries) {
    const std::vector<Tune> tunes = project.tunes();
    requireValid(tunes);
    QJsonArray list;
    int current = 0;
    for (const Tune& tune : tunes) {
        const int number = int(list.size()) + 1;
        QJsonObject json = tuneLabelJson(tune.label);
        if (tune.label.id == project.tune.id) {
            current = number;
            writeDesign(tune, manifest, entries, {});
        } else {
            writeDesign(tune, json, entries, tuneFolder(number));
        }
        list << json;
    }
    if (hasNamedTunes(project) || project.tune.preset) {
        manifest["tunes"] = list;
        manifest["current_tune"] = current;
    }
}

QJsonObject tuneLabelJson(const TuneLabel& label) {
    return {{"name", tuneName(label)},
            {"preset", label.preset ? QJsonValue(*label.preset + 1) : QJsonValue()}};
}

void readTunes(const ManifestValue& manifest, const ZipReader& archive, Project& project) {
    if (!manifest["tunes"].isPresent())
        return project.setTunes({readDesign({}, manifest, archive, {})}, TuneLabel().id);
    const int current = manifest["current_tune"].integer();
    const auto count = std::ssize(manifest["tunes"].list(maxTunes, &ManifestValue::object));
    manifest["current_tune"].require(current >= 1 && current <= count);
    int number = 0;
    const auto tunes = manifest["tunes"].list(maxTunes, [&](const ManifestValue& json) {
        const TuneLabel label = readLabel(json, ++number);
        return number == current ? readDesign(label, manifest, archive, {})
                                 : readDesign(label, json, archive, tuneFolder(number));
    });
    requireValid(tunes);
    project.setTunes(tunes, current);
}

} // namespace evenseat
