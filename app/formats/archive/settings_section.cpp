#include "app/formats/archive/sections.h"
#include "app/formats/json.h"

namespace evenseat {

QStringList conditionNames() {
    return {"singular-values", "eigenvalues"};
}

QJsonObject settingsJson(const DesignSettings& settings) {
    return {{"method", QString::fromStdString(settings.method)},
            {"band", bandJson(settings.band)},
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
    settings.band = readBand(json["band"]);
    settings.speakers = json["speakers"].list(longestList, &ManifestValue::integer);
    settings.positions = json["positions"].list(longestList, &ManifestValue::integer);
    settings.picksHz = json["picks_hz"].list(longestList, &ManifestValue::number);
    settings.conditionKind = ConditionKind(json["condition"].choice(conditionNames()));
    settings.maxBoostDb = json["max_boost_db"].optionalNumber();
    settings.latencyMs = json["latency_ms"].optionalNumber();
    return settings;
}

} // namespace evenseat
