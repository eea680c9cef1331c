#include "app/formats/import/dsp_file.h"
#include "app/formats/io/json.h"
#include "app/formats/project/sections.h"
#include "core/base/overloaded.h"
#include "core/design/settings_table.h"

namespace evenseat {
namespace {

constexpr int longestList = 4096;
constexpr char targetEntry[] = "target.json";

QJsonObject driverJson(const DriverSettings& driver) {
    return {{"method", QString::fromStdString(driver.method)},
            {"band", bandJson(driver.band)},
            {"taps", driver.taps},
            {"gate_ms", driver.gateMs},
            {"position", driver.position}};
}

DriverSettings readDriver(const ManifestValue& json) {
    return {.method = json["method"].text(),
            .band = readBand(json["band"]),
            .taps = json["taps"].integer(),
            .gateMs = json["gate_ms"].number(),
            .position = json["position"].integer()};
}

QJsonObject fixedChannelJson(const FixedChannel& fixed) {
    return {{"high_pass", crossoverJson(fixed.highPass)},
            {"low_pass", crossoverJson(fixed.lowPass)},
            {"gain_db", numberOrNull(fixed.gainDb)},
            {"delay_ms", numberOrNull(fixed.delayMs)},
            {"inverted", fixed.inverted ? QJsonValue(*fixed.inverted) : QJsonValue()},
            {"bands", fixed.eq ? jsonArray(*fixed.eq, eqFilterJson) : QJsonValue()}};
}

FixedChannel readFixedChannel(const ManifestValue& json) {
    FixedChannel fixed{.highPass = readCrossover(json["high_pass"]),
                       .lowPass = readCrossover(json["low_pass"]),
                       .gainDb = json["gain_db"].optionalNumber(),
                       .delayMs = json["delay_ms"].optionalNumber()};
    if (json["inverted"].isPresent())
        fixed.inverted = json["inverted"].boolean();
    if (json["bands"].isPresent())
        fixed.eq = json["bands"].list(longestList, readEqFilter);
    return fixed;
}

QJsonObject speakerSettingsJson(const std::pair<const int, SpeakerSettings>& entry) {
    const auto& [speaker, own] = entry;
    return {{"speaker", speaker},
            {"band", own.band ? bandJson(*own.band) : QJsonValue()},
            {"max_boost_db", numberOrNull(own.maxBoostDb)},
            {"feed", nameOrNull(own.feed, feedNames)},
            {"driver", own.driver ? driverJson(*own.driver) : QJsonValue()},
            {"fixed", own.fixed == FixedChannel() ? QJsonValue() : fixedChannelJson(own.fixed)}};
}

std::pair<int, SpeakerSettings> readSpeakerSettings(const ManifestValue& json) {
    SpeakerSettings own{.maxBoostDb = json["max_boost_db"].optionalNumber()};
    if (json["band"].isPresent())
        own.band = readBand(json["band"]);
    if (json["feed"].isPresent())
        own.feed = Feed(json["feed"].choice(toStringList(feedNames)));
    if (json["driver"].isPresent())
        own.driver = readDriver(json["driver"]);
    if (json["fixed"].isPresent())
        own.fixed = readFixedChannel(json["fixed"]);
    return {json["speaker"].integer(), own};
}

QJsonObject weightJson(const std::pair<const int, double>& entry) {
    return {{"seat", entry.first}, {"weight", entry.second}};
}

std::pair<int, double> readWeight(const ManifestValue& json) {
    return {json["seat"].integer(), json["weight"].number()};
}

QJsonObject smoothingJson(const Smoothing& smoothing) {
    return {{"from_hz", smoothing.fromHz}, {"q", smoothing.q}};
}

Smoothing readSmoothing(const ManifestValue& json) {
    return {json["from_hz"].number(), json["q"].number()};
}

QJsonValue settingJson(const Setting& setting, DesignSettings& settings) {
    using Json = QJsonValue;
    return std::visit(
        Overloaded{
            [](auto* plain) -> Json { return *plain; },
            [](std::optional<double>* number) { return numberOrNull(*number); },
            [](std::string* name) -> Json { return QString::fromStdString(*name); },
            [&](const EnumField& choice) -> Json {
                return QString::fromUtf8(setting.choices.at(choice.get()).name);
            },
            [](std::optional<DspProfile>* dsp) { return *dsp ? dspJson(**dsp) : Json(); },
            [](Band* band) -> Json { return bandJson(*band); },
            [](std::vector<int>* numbers) -> Json { return jsonArray(*numbers); },
            [](std::vector<double>* numbers) -> Json { return jsonArray(*numbers); },
            [](LevelCurve* target) -> Json { return !target->empty(); },
            [](std::map<int, double>* weights) -> Json { return jsonArray(*weights, weightJson); },
            [](std::vector<Smoothing>* steps) -> Json { return jsonArray(*steps, smoothingJson); },
            [](std::map<int, SpeakerSettings>* speakers) -> Json {
                return jsonArray(*speakers, speakerSettingsJson);
            }},
        setting.field(settings));
}

void readSetting(const Setting& setting, const ManifestValue& json, const ZipReader& archive,
                 const QString& folder, DesignSettings& settings) {
    const auto list = [&](auto read) { return json.list(longestList, read); };
    const auto fillMap = [&](auto& map, auto read) {
        std::ranges::copy(list(read), std::inserter(map, map.end()));
    };
    std::visit(
        Overloaded{
            [&](double* number) { *number = json.number(); },
            [&](int* count) { *count = json.integer(); },
            [&](bool* choice) { *choice = json.boolean(); },
            [&](std::optional<double>* number) { *number = json.number(); },
            [&](std::string* name) { *name = json.text(); },
            [&](const EnumField& choice) { choice.set(json.choice(namesOf(setting.choices))); },
            [&](std::optional<DspProfile>* dsp) {
                *dsp = dspFromJson(json.object(), "Its processor");
            },
            [&](Band* band) { *band = readBand(json); },
            [&](std::vector<int>* numbers) { *numbers = list(&ManifestValue::integer); },
            [&](std::vector<double>* numbers) { *numbers = list(&ManifestValue::number); },
            [&](LevelCurve* target) {
                if (json.boolean())
                    *target = readStoredCurve(readStoredJson(archive, folder + targetEntry));
            },
            [&](std::map<int, double>* weights) { fillMap(*weights, readWeight); },
            [&](std::vector<Smoothing>* steps) { *steps = list(readSmoothing); },
            [&](std::map<int, SpeakerSettings>* speakers) {
                fillMap(*speakers, readSpeakerSettings);
            }},
        setting.field(settings));
}

} // namespace

QJsonObject settingsJson(DesignSettings settings) {
    QJsonObject json;
    for (const Setting& setting : designSettings()) {
        const QStringList keys = QString::fromUtf8(setting.key).split('/');
        QJsonValue value = settingJson(setting, settings);
        if (keys.size() > 1) {
            QJsonObject inner = json[keys.front()].toObject();
            inner[keys.back()] = value;
            value = inner;
        }
        json[keys.front()] = value;
    }
    return json;
}

QJsonObject writeSettings(const DesignSettings& settings, ZipEntries& entries,
                          const QString& folder) {
    if (!settings.target.empty())
        addJson(entries, folder + targetEntry, curveJson(settings.target));
    return settingsJson(settings);
}

// Ranges are left to analysis and design: a poor choice must not lock anyone out of a measurement.
DesignSettings readSettings(const ManifestValue& json, const ZipReader& archive,
                            const QString& folder) {
    DesignSettings settings;
    json.require(json.isPresent());
    for (const Setting& setting : designSettings()) {
        ManifestValue value = json;
        for (const QString& key : QString::fromUtf8(setting.key).split('/'))
            value = value.isPresent() ? value[key] : value;
        if (value.isPresent()) // a file from before a setting existed gets its default
            readSetting(setting, value, archive, folder, settings);
    }
    return settings;
}

} // namespace evenseat
