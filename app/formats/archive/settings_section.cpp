#include "app/formats/archive/sections.h"
#include "app/formats/json.h"

namespace evenseat {
namespace {

QJsonValue numberOrNull(std::optional<double> number) {
    return number ? QJsonValue(*number) : QJsonValue();
}

} // namespace

QStringList conditionNames() {
    return {"singular-values", "eigenvalues"};
}

QJsonObject settingsJson(const DesignSettings& settings) {
    return {
        {"method", QString::fromStdString(settings.method)},
        {"band", QJsonObject{{"low_hz", settings.band.lowHz}, {"high_hz", settings.band.highHz}}},
        {"speakers", jsonArray(settings.speakers)},
        {"positions", jsonArray(settings.positions)},
        {"picks_hz", jsonArray(settings.picksHz)},
        {"condition", conditionNames().at(int(settings.conditionKind))},
        {"max_boost_db", numberOrNull(settings.maxBoostDb)},
        {"latency_ms", numberOrNull(settings.latencyMs)}};
}

// Ranges are left to analysis and design: a poor choice must not lock anyone out of a measurement.
DesignSettings readSettings(const ManifestValue& json) {
    constexpr int longestList = 4096;
    DesignSettings settings;
    settings.method = json["method"].text();
    settings.band = {json["band"]["low_hz"].number(), json["band"]["high_hz"].number()};
    settings.speakers = json["speakers"].list(longestList, &ManifestValue::integer);
    settings.positions = json["positions"].list(longestList, &ManifestValue::integer);
    settings.picksHz = json["picks_hz"].list(longestList, &ManifestValue::number);
    settings.conditionKind = ConditionKind(json["condition"].choice(conditionNames()));
    settings.maxBoostDb = json["max_boost_db"].optionalNumber();
    settings.latencyMs = json["latency_ms"].optionalNumber();
    return settings;
}

} // namespace evenseat
