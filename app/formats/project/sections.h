#pragma once

// The manifest's topics, a file each. A writer returns its JSON, and adds its WAVs to the entries.

#include "app/formats/io/zip_archive.h"
#include "app/formats/project/manifest_value.h"
#include "app/project/project.h"
#include "core/base/progress.h"

namespace evenseat {

/// All that a project file holds, manifest first.
ZipEntries projectEntries(const Project& project, const Progress& progress = {});
/// As loadProject(), for a file in memory, which messages call `name`.
Project parseProject(const QByteArray& bytes, const QString& name);

QJsonObject cabinJson(const Cabin& cabin);
Cabin readCabin(const ManifestValue& json);

QJsonObject writeMeasurement(const Project& project, ZipEntries& entries, const Progress& progress);
/// `cabin` is the project's whole cabin, of which the measurement gets the measured part.
Measurement readMeasurement(const ManifestValue& json, Cabin cabin, const ZipReader& archive,
                            const Progress& progress);

/// In the order of SignalKind and of TimingMode.
QStringList signalNames();
QStringList timingNames();
/// These leave out the plan's cabin. The writer returns the name of the plan's entry.
QString writePlan(const MeasurePlan& plan, ZipEntries& entries);
MeasurePlan readPlan(const ManifestValue& json);

QJsonArray writeTakes(const Project& project, ZipEntries& entries);
TakeReports readTakes(const ManifestValue& json, const ZipReader& archive);

QJsonArray writeVerifications(const Project& project, ZipEntries& entries);
StoredVerifications readVerifications(const ManifestValue& json, const ZipReader& archive);

/// Every tune, with its settings and filters.
void writeTunes(const Project& project, QJsonObject& manifest, ZipEntries& entries);
void readTunes(const ManifestValue& manifest, const ZipReader& archive, Project& project);
QJsonObject tuneLabelJson(const TuneLabel& label);

/// All but the target's curve.
QJsonObject settingsJson(DesignSettings settings);
/// A tune's `folder` goes before the names of its entries.
QJsonObject writeSettings(const DesignSettings& settings, ZipEntries& entries,
                          const QString& folder);
DesignSettings readSettings(const ManifestValue& json, const ZipReader& archive,
                            const QString& folder);

QJsonObject eqFilterJson(const EqFilter& filter);
EqFilter readEqFilter(const ManifestValue& json);
QJsonValue crossoverJson(const std::optional<Crossover>& crossover);
std::optional<Crossover> readCrossover(const ManifestValue& json);
QJsonObject channelJson(const Channel& channel);
QJsonObject choiceJson(const DesignChoice& choice);
QJsonObject writeFilters(const Filters& filters, ZipEntries& entries, const QString& folder);
/// `owner` is the manifest, or one of its tunes. Empty if that has no filters.
std::optional<Filters> readFilters(const ManifestValue& owner, const ZipReader& archive,
                                   const QString& folder);

/// For JSON that is too large for the manifest, and gets an entry of its own.
void addJson(ZipEntries& entries, const QString& name, const QJsonObject& json);
QJsonObject readJsonObject(const ZipReader& archive, const QString& name, qint64 maxBytes);
ManifestValue readStoredJson(const ZipReader& archive, const QString& name);

QJsonObject bandJson(const Band& band);
Band readBand(const ManifestValue& json);
QJsonObject curveJson(const LevelCurve& curve);
LevelCurve readStoredCurve(const ManifestValue& json);

/// A WAV in the archive, which must have these channels and this rate, and fit the limit.
std::vector<Samples> readStoredWav(const ZipReader& archive, const QString& name, int channels,
                                   int rateHz, double maxSeconds);
/// Throws an Error, without reading the WAV, if it is absent or would last longer than that.
void requireStoredWav(const ZipReader& archive, const QString& name, int channels, int rateHz,
                      double maxSeconds);

} // namespace evenseat
