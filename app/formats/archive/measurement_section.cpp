#include "app/formats/archive/sections.h"
#include "app/formats/audio_file.h"
#include "app/formats/json.h"
#include "app/formats/response_folder.h"

namespace evenseat {
namespace {

/// In the order of Origin.
QStringList originNames() {
    return {"measured", "simulated", "imported"};
}

QString entryName(const Speaker& speaker, const Position& position) {
    return "responses/" + responseFileName(speaker.number, position.number);
}

template <typename Named>
QJsonObject namedJson(const Named& item) {
    return {{"number", item.number}, {"name", QString::fromStdString(item.name)}};
}

template <typename Named>
Named readNamed(const ManifestValue& json) {
    return {.number = json["number"].integer(), .name = json["name"].text()};
}

QJsonObject positionJson(const Position& position) {
    return {{"number", position.number}, {"seat", position.seat}};
}

Position readPosition(const ManifestValue& json) {
    return {.number = json["number"].integer(), .seat = json["seat"].integer()};
}

/// Numbers that repeat would load one entry many times over.
template <typename Read>
auto readNumbered(const ManifestValue& json, int maxCount, Read read) {
    const auto items = json.list(maxCount, read);
    json.require(std::ranges::adjacent_find(items, [](const auto& first, const auto& second) {
                     return first.number >= second.number;
                 }) == items.end());
    return items;
}

} // namespace

QJsonObject measurementJson(const Measurement& measurement) {
    const Cabin& cabin = measurement.cabin;
    return {{"origin", originNames().at(int(measurement.origin))},
            {"rate_hz", measurement.rateHz},
            {"speakers", jsonArray(cabin.speakers, namedJson<Speaker>)},
            {"seats", jsonArray(cabin.seats, namedJson<Seat>)},
            {"positions", jsonArray(cabin.positions, positionJson)}};
}

QJsonObject writeMeasurement(const Measurement& measurement, ZipEntries& entries,
                             const Progress& progress) {
    validate(measurement);
    const Cabin& cabin = measurement.cabin;
    for (std::size_t row = 0; row < cabin.positions.size(); ++row) {
        progress.report(double(row) / double(cabin.positions.size()));
        for (std::size_t column = 0; column < cabin.speakers.size(); ++column)
            entries.emplace_back(
                entryName(cabin.speakers[column], cabin.positions[row]),
                encodeWav({qRound(measurement.rateHz), {measurement.responses[row][column]}}));
    }
    return measurementJson(measurement);
}

Measurement readMeasurement(const ManifestValue& json, const ZipReader& archive,
                            const Progress& progress) {
    Measurement measurement;
    measurement.origin = Origin(json["origin"].choice(originNames()));
    measurement.rateHz = json["rate_hz"].number();
    json["rate_hz"].require(measurement.rateHz >= minRateHz && measurement.rateHz <= maxRateHz);
    Cabin& cabin = measurement.cabin;
    cabin.speakers = readNumbered(json["speakers"], maxSpeakers, readNamed<Speaker>);
    cabin.seats = readNumbered(json["seats"], maxPositions, readNamed<Seat>);
    cabin.positions = readNumbered(json["positions"], maxPositions, readPosition);

    for (const Position& position : cabin.positions) {
        progress.report(double(measurement.responses.size()) / double(cabin.positions.size()));
        auto& row = measurement.responses.emplace_back();
        for (const Speaker& speaker : cabin.speakers) {
            auto channels =
                readStoredWav(archive, entryName(speaker, position), 1, qRound(measurement.rateHz));
            row.push_back(std::move(channels.front()));
        }
    }
    validate(measurement);
    return measurement;
}

} // namespace evenseat
