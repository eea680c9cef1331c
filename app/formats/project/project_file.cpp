#include "app/formats/project/project_file.h"

#include "app/formats/io/files.h"
#include "app/formats/project/sections.h"
#include "app/project/seats.h"
#include "measurement/plan.h"

#include <QBuffer>
#include <QFile>
#include <QJsonDocument>
#include <QSaveFile>

namespace evenseat {
namespace {

constexpr char manifestName[] = "manifest.json";
constexpr char formatName[] = "evenseat-project";
constexpr qint64 maxManifestBytes = 4 << 20;

ManifestValue readManifest(const ZipReader& archive) {
    const QJsonObject document = readJsonObject(archive, manifestName, maxManifestBytes);
    ManifestValue manifest(document);
    manifest["format"].choice({formatName});

    const int version = manifest["version"].integer();
    manifest["version"].require(version >= 1);
    if (version > projectFormatVersion) {
        const QString writer = printable(document["written_by"].toString("a newer EvenSeat"));
        throw Error("It was saved by " + writer.toStdString() + " in format version " +
                        std::to_string(version) + ", and this program reads up to version " +
                        std::to_string(projectFormatVersion) + ".",
                    "Update EvenSeat to a newer version.");
    }
    return manifest;
}

/// Version 1 has one cabin in the measurement and another in the plan, and they may disagree. The
/// measurement's is right. A position that only the plan has keeps its seat if that is unchanged,
/// or else joins the seat of the same name, or a new one.
Cabin joinVersion1Cabins(const Cabin& measured, const Cabin& planned) {
    Cabin cabin = measured;
    for (const Seat& seat : planned.seats) {
        SeatGroup toMeasure{seat.name};
        for (const Position& position : planned.positions)
            if (position.seat == seat.number &&
                std::ranges::count(measured.positions, position.number, &Position::number) == 0) {
                cabin.positions.push_back(position);
                toMeasure.positions.push_back(position.number);
            }
        std::ranges::sort(cabin.positions, {}, &Position::number);
        if (std::ranges::count(measured.seats, seat) == 0 && !toMeasure.positions.empty())
            joinSeat(cabin, toMeasure);
    }
    return cabin;
}

Project readProject(const ZipReader& archive, const Progress& progress) {
    const ManifestValue manifest = readManifest(archive);
    const bool isVersion1 = manifest["version"].integer() == 1;
    Project project;
    readTunes(manifest, archive, project);
    if (const auto json = manifest["takes"]; json.isPresent())
        project.takeReports = readTakes(json, archive);
    if (const auto json = manifest["verifications"]; json.isPresent())
        project.verifications = readVerifications(json, archive);

    const ManifestValue cabinPlace = manifest[isVersion1 ? "measurement" : "cabin"];
    const Cabin cabin = isVersion1 && !cabinPlace.isPresent() ? Cabin() : readCabin(cabinPlace);
    std::optional<MeasurePlan> plan;
    if (const auto name = manifest["plan"]; name.isPresent()) {
        const ManifestValue json = readStoredJson(archive, QString::fromStdString(name.text()));
        plan = readPlan(json);
        plan->cabin = isVersion1 ? readCabin(json) : cabin;
        if (isVersion1 && cabinPlace.isPresent())
            plan->cabin = joinVersion1Cabins(cabin, plan->cabin);
        if (isVersion1)
            plan->testFileBands = safeBandsOf(plan->cabin);
    }
    if (const auto json = manifest["measurement"]; json.isPresent()) // last, as it takes longest
        project.measurement =
            std::make_shared<const Measurement>(readMeasurement(json, cabin, archive, progress));
    if (plan)
        project.setPlan(*plan);
    return project;
}

Project openProject(std::unique_ptr<QIODevice> device, const QString& name,
                    const Progress& progress) {
    try {
        return readProject(ZipReader(std::move(device)), progress);
    } catch (const Error& error) {
        throw Error(quotedPath(name) + " cannot be opened.", error.what());
    }
}

} // namespace

ZipEntries projectEntries(const Project& project, const Progress& progress) {
    ZipEntries entries;
    QJsonObject manifest{{"format", formatName},
                         {"version", projectFormatVersion},
                         {"written_by", "EvenSeat " EVENSEAT_VERSION},
                         {"cabin", cabinJson(project.cabin())}};
    if (project.measurement)
        manifest["measurement"] = writeMeasurement(project, entries, progress);
    writeTunes(project, manifest, entries);
    if (project.hasPlan())
        manifest["plan"] = writePlan(project.plan(), entries);
    if (!project.takeReports.empty())
        manifest["takes"] = writeTakes(project, entries);
    if (!project.verifications.empty())
        manifest["verifications"] = writeVerifications(project, entries);
    entries.emplace(entries.begin(), manifestName, QJsonDocument(manifest).toJson());
    if (entries.front().second.size() > maxManifestBytes)
        throw Error("The project's names and settings would be over 4 MiB.", "Shorten the names.");
    return entries;
}

void saveProject(const Project& project, const QString& path, const Progress& progress) {
    const ZipEntries entries = projectEntries(project, progress.part(0, 0.5));
    requireWritable(path);
    QSaveFile file(path);
    if (!file.open(savingMode) || !writeZip(entries, file))
        throw cannotWrite(path, file.errorString());
    progress.report(0.8);
    if (!file.commit())
        throw cannotWrite(path, file.errorString());
}

bool startsLikeProject(const QString& path) {
    return readStart(path, 4) == "PK\3\4";
}

Project loadProject(const QString& path, const Progress& progress) {
    requireReadable(path);
    return openProject(std::make_unique<QFile>(path), path, progress);
}

Project parseProject(const QByteArray& bytes, const QString& name) {
    auto buffer = std::make_unique<QBuffer>();
    buffer->setData(bytes);
    return openProject(std::move(buffer), name, {});
}

} // namespace evenseat
