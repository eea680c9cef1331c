#include "app/formats/import/dsp_file.h"
#include "app/formats/io/audio_file.h"
#include "app/formats/io/json.h"
#include "app/formats/project/sections.h"
#include "dsp_target/engine/filter_set.h"

namespace evenseat {
namespace {

constexpr int bassRateHz = int(Filters::bassRateHz);
constexpr int driverRateHz = int(Filters::driverRateHz);
// Above what validate() lets pass, and low enough that a refusal takes little memory.
constexpr double longestBassS = 3;
constexpr double longestDriverS = 1;
constexpr int maxChoices = 1024;
constexpr std::array<std::string_view, 2> crossoverNames{"linkwitz-riley", "butterworth"};
constexpr char driversEntry[] = "filters/drivers.wav";

QString filterEntryName(int output) {
    return QString("filters/bass_s%1.wav").arg(output + 1);
}

QJsonArray directJson(const std::vector<FilterPath>& paths) {
    return jsonArray(paths, &FilterPath::direct);
}

std::vector<FilterPath> readDirect(const ManifestValue& json) {
    const auto paths = json.list(dsp::maxInputs, [](const ManifestValue& gain) {
        return FilterPath{.direct = float(gain.number())};
    });
    json.require(!paths.empty());
    return paths;
}

DesignChoice readChoice(const ManifestValue& json) {
    return {json["text"].text(), json["doubtful"].boolean()};
}

Channel readChannel(const ManifestValue& json) {
    return {.gainDb = json["gain_db"].number(),
            .delayMs = json["delay_ms"].number(),
            .inverted = json["inverted"].boolean(),
            .eq = json["bands"].list(maxEqFilters, readEqFilter),
            .highPass = readCrossover(json["high_pass"]),
            .lowPass = readCrossover(json["low_pass"])};
}

void readChannels(const ManifestValue& json, Filters& filters) {
    filters.channels = json["channels"].list(maxSpeakers, readChannel);
    filters.processor = json["dsp"].text();
    filters.channelRateHz = json["rate_hz"].integer();
    const ManifestValue rounds = json["rounds_coefficients"];
    filters.roundsCoefficients = rounds.isPresent() && rounds.boolean();
    if (json["choices"].isPresent())
        filters.choices = json["choices"].list(maxChoices, readChoice);
    if (json["input_bands"].isPresent())
        filters.inputEq = json["input_bands"].list(maxEqFilters, readEqFilter);
    if (json["q_convention"].isPresent())
        filters.qConvention =
            QConvention(json["q_convention"].choice(toStringList(qConventionNames)));
}

/// Version 1 kept a design without a matrix apart, with the attenuation in each channel's gain.
Filters migrateParametricFilters(const ManifestValue& json) {
    Filters filters{.gain = json["gain"].number(),
                    .paths = json["channels"].list(maxSpeakers, [](const ManifestValue& channel) {
                        return readDirect(channel["inputs"]);
                    })};
    readChannels(json, filters);
    for (Channel& channel : filters.channels)
        channel.gainDb -= gainToDb(filters.gain);
    validate(filters);
    return filters;
}

} // namespace

QJsonObject eqFilterJson(const EqFilter& filter) {
    return {{"hz", filter.hz},
            {"gain_db", filter.gainDb},
            {"q", filter.q},
            {"type", nameOrNull(std::optional(filter.type), eqTypeNames)}};
}

EqFilter readEqFilter(const ManifestValue& json) {
    EqFilter filter{json["hz"].number(), json["gain_db"].number(), json["q"].number()};
    if (json["type"].isPresent())
        filter.type = EqType(json["type"].choice(toStringList(eqTypeNames)));
    return filter;
}

QJsonValue crossoverJson(const std::optional<Crossover>& crossover) {
    if (!crossover)
        return {};
    return QJsonObject{{"hz", crossover->hz},
                       {"type", nameOrNull(std::optional(crossover->type), crossoverNames)},
                       {"order", crossover->order}};
}

std::optional<Crossover> readCrossover(const ManifestValue& json) {
    if (!json.isPresent())
        return std::nullopt;
    return Crossover{json["hz"].number(),
                     CrossoverType(json["type"].choice(toStringList(crossoverNames))),
                     json["order"].integer()};
}

QJsonObject channelJson(const Channel& channel) {
    return {{"gain_db", channel.gainDb},
            {"delay_ms", channel.delayMs},
            {"inverted", channel.inverted},
            {"bands", jsonArray(channel.eq, eqFilterJson)},
            {"high_pass", crossoverJson(channel.highPass)},
            {"low_pass", crossoverJson(channel.lowPass)}};
}

QJsonObject choiceJson(const DesignChoice& choice) {
    return {{"text", QString::fromStdString(choice.text)}, {"doubtful", choice.doubtful}};
}

QJsonObject writeFilters(const Filters& filters, ZipEntries& entries, const QString& folder) {
    validate(filters);
    for (int output = 0; output < filters.outputs() && filters.bassTaps() > 0; ++output) {
        Audio audio{bassRateHz, {}};
        for (const FilterPath& path : filters.paths[output])
            audio.channels.push_back(path.bass);
        entries.emplace_back(folder + filterEntryName(output), encodeWav(audio));
    }
    if (!filters.drivers.empty())
        entries.emplace_back(folder + driversEntry, encodeWav({driverRateHz, filters.drivers}));
    return {{"delay_s", filters.delayS},
            {"has_drivers", !filters.drivers.empty()},
            {"driver_delay_s", filters.driverDelayS},
            {"gain", filters.gain},
            {"has_bass", filters.bassTaps() > 0},
            {"channels", jsonArray(filters.channels, channelJson)},
            {"dsp", QString::fromStdString(filters.processor)},
            {"input_bands", jsonArray(filters.inputEq, eqFilterJson)},
            {"q_convention", nameOrNull(std::optional(filters.qConvention), qConventionNames)},
            {"rate_hz", filters.channelRateHz},
            {"rounds_coefficients", filters.roundsCoefficients},
            {"choices", jsonArray(filters.choices, choiceJson)},
            {"direct", jsonArray(filters.paths, directJson)}};
}

std::optional<Filters> readFilters(const ManifestValue& owner, const ZipReader& archive,
                                   const QString& folder) {
    if (owner["parametric_filters"].isPresent())
        return migrateParametricFilters(owner["parametric_filters"]);
    const ManifestValue json = owner["filters"];
    if (!json.isPresent())
        return std::nullopt;
    Filters filters;
    filters.delayS = json["delay_s"].number();
    filters.gain = json["gain"].number();
    filters.paths = json["direct"].list(maxSpeakers, readDirect);
    filters.channels.resize(filters.paths.size());
    // Version 1 always has a matrix, and never channels.
    const bool isVersion1 = owner["version"].optionalNumber() == 1;
    if (!isVersion1)
        readChannels(json, filters);
    const bool hasBass = isVersion1 || json["has_bass"].boolean();
    for (int output = 0; output < filters.outputs() && hasBass; ++output) {
        auto& paths = filters.paths[output];
        auto channels = readStoredWav(archive, folder + filterEntryName(output), int(paths.size()),
                                      bassRateHz, longestBassS);
        for (std::size_t input = 0; input < paths.size(); ++input)
            paths[input].bass = std::move(channels[input]);
    }
    if (json["has_drivers"].isPresent() && json["has_drivers"].boolean())
        filters.drivers = readStoredWav(archive, folder + driversEntry, filters.outputs(),
                                        driverRateHz, longestDriverS);
    filters.driverDelayS = json["driver_delay_s"].optionalNumber().value_or(0);
    validate(filters);
    return filters;
}

} // namespace evenseat
