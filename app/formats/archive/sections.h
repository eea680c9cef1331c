#pragma once

// The manifest's topics, a file each. A writer returns its JSON, and adds its WAVs to the entries.

#include "app/formats/archive/manifest_value.h"
#include "app/formats/archive/zip_archive.h"
#include "app/formats/project.h"
#include "core/base/progress.h"

namespace evenseat {

/// All but the responses themselves.
QJsonObject measurementJson(const Measurement& measurement);
QJsonObject writeMeasurement(const Measurement& measurement, ZipEntries& entries,
                             const Progress& progress);
Measurement readMeasurement(const ManifestValue& json, const ZipReader& archive,
                            const Progress& progress);

/// In the order of ConditionKind.
QStringList conditionNames();
QJsonObject settingsJson(const DesignSettings& settings);
DesignSettings readSettings(const ManifestValue& json);

QJsonObject writeFilters(const Filters& filters, ZipEntries& entries);
Filters readFilters(const ManifestValue& json, const ZipReader& archive);

/// The channels of a WAV in the archive, which must have this many, at this rate.
std::vector<Samples> readStoredWav(const ZipReader& archive, const QString& name, int channels,
                                   int rateHz);

} // namespace evenseat
