#include "core/base/error.h"
#include "core/design/car/tone_cost.h"
#include "core/design/channels/channel_finish.h"
#include "core/numeric/statistics.h"
#include "core/playback/channel_playback.h"

namespace evenseat {
namespace {

constexpr int stepsEachFilter = 60;
constexpr int polishingToneSteps = 100;
constexpr double highestToneQ = 4;
constexpr double deepestToneCutDb = -15;
constexpr double leastToneGainDb = 0.9; // a smaller filter is not worth typing in
constexpr double mostTrimDb = 6;        // from the nominal gain

/// The gains that would bring each speaker to its share of a target at 0 dB.
std::vector<double> levellingGainsDb(const Car& car) {
    const LevelCurve target = car.settings.wholeTarget();
    std::vector<double> gainsDb;
    for (const CarSpeaker& own : car.speakers) {
        LevelCurve shortfall = own.level;
        for (std::size_t point = 0; point < shortfall.hz.size(); ++point)
            shortfall.db[point] =
                own.relativeDb + target.dbAt(shortfall.hz[point]) - shortfall.db[point];
        gainsDb.push_back(medianDb(shortfall, own.playedRange()));
    }
    return gainsDb;
}

/// Fixed gains set the level. Without them, the weakest speaker's gain is 0 dB.
double chooseLevelDb(const Car& car, const std::vector<double>& levellingDb) {
    std::vector<double> levelsDb;
    for (std::size_t index = 0; index < car.speakers.size(); ++index)
        if (const std::optional<double> fixed = car.speakers[index].fixed.gainDb)
            levelsDb.push_back(*fixed - levellingDb[index]);
    return levelsDb.empty() ? -highest(levellingDb) : mean(levelsDb);
}

/// Without a matrix, the bass design needs EQ filters of its own, by how much of it a speaker
/// plays.
int toneFilterCount(const Car& car, const CarSpeaker& own) {
    if (own.fixed.eq)
        return 0;
    if (car.hasMatrix())
        return car.profile.eqFilters -
               int(biquadsOf({.highPass = own.channel.highPass, .lowPass = own.channel.lowPass},
                             car.profile.rateHz)
                       .size());
    const Band played = own.playedRange();
    const double bassShare =
        std::max(0.0, overlapOf(played, car.settings.band).octaves() / played.octaves());
    return int(std::ceil(car.settings.parametric.eqFilters * (1 - 0.8 * bassShare)));
}

ChannelLimits toneLimits(const Car& car, const CarSpeaker& own) {
    const DspProfile& profile = car.profile;
    Range trimDb{own.nominalDb - mostTrimDb, own.nominalDb + mostTrimDb};
    if (car.hasFixedGain()) // no later attenuation brings the gains into the processor's range
        trimDb = {profile.gainDb.nearest(trimDb.lowest), profile.gainDb.nearest(trimDb.highest)};
    if (own.fixed.gainDb)
        trimDb = {*own.fixed.gainDb, *own.fixed.gainDb};
    const Band played = own.playedRange();
    const Band hz =
        overlapOf(overlapOf({played.lowHz / 1.4, played.highHz * (own.isSubwoofer() ? 1 : 2)},
                            {profile.eqHz.lowest, std::min(profile.eqHz.highest, 0.8 * car.topHz)}),
                  car.settings.settingsOf(own.speaker.number).band.value_or(fullRange));
    return {
        .trimDb = trimDb,
        .eqFilters = hz.lowHz < hz.highHz ? toneFilterCount(car, own) : 0,
        .eqHz = {hz.lowHz, hz.highHz},
        .eqGainDb = {std::max(profile.eqGainDb.lowest, deepestToneCutDb), profile.eqGainDb.highest},
        .eqQ = {profile.eqQ.lowest, std::min(profile.eqQ.highest, highestToneQ)}};
}

/// Two filters of nearly one frequency and Q do what one would.
void mergeTwins(std::vector<EqFilter>& filters, Range gainDb) {
    std::ranges::sort(filters, {}, &EqFilter::hz);
    for (std::size_t index = filters.size(); index-- > 1;) {
        EqFilter& kept = filters[index - 1];
        const EqFilter twin = filters[index];
        const double sumDb = kept.gainDb + twin.gainDb;
        if (std::log2(twin.hz / kept.hz) * kept.q > 0.3 ||
            std::abs(std::log2(twin.q / kept.q)) > 1 ||
            sumDb != std::clamp(sumDb, gainDb.lowest, gainDb.highest))
            continue;
        if (std::abs(twin.gainDb) > std::abs(kept.gainDb))
            kept = twin;
        kept.gainDb = sumDb;
        filters.erase(filters.begin() + std::ptrdiff_t(index));
    }
}

/// Adds filters a round at a time, and after each tunes all of them.
void addFilters(Channels& channels, const ToneCost& cost, std::span<const ChannelLimits> limits,
                const Progress& progress) {
    const int rounds = std::ranges::max(limits, {}, &ChannelLimits::eqFilters).eqFilters;
    tune(channels, std::cref(cost), limits, stepsEachFilter, progress);
    for (int round = 0; round < rounds; ++round) {
        const auto next = cost.nextFilters(channels, limits);
        if (std::ranges::none_of(next, &std::optional<EqFilter>::has_value))
            return;
        for (std::size_t speaker = 0; speaker < channels.size(); ++speaker)
            if (next[speaker])
                channels[speaker].eq.push_back(*next[speaker]);
        tune(channels, std::cref(cost), limits, stepsEachFilter, progress);
        for (std::size_t speaker = 0; speaker < channels.size(); ++speaker)
            mergeTwins(channels[speaker].eq, limits[speaker].eqGainDb);
    }
}

void adopt(Car& car, const Channels& channels) {
    for (std::size_t index = 0; index < channels.size(); ++index) {
        CarSpeaker& own = car.speakers[index];
        own.channel.gainDb = own.fixed.gainDb.value_or(channels[index].gainDb);
        own.channel.eq = own.fixed.eq.value_or(channels[index].eq);
    }
}

void explainTone(Car& car, const ToneCost::Dip& dip) {
    const std::size_t positions = car.speakers.front().whole.size();
    car.choices.push_back(
        {"Gains and EQ bring each side to the target, and the two sides to each other, " +
         (positions == 1 ? "at the one focus position. Measure three or more around the head for a "
                           "tone that holds when it moves."
                         : "over the " + std::to_string(positions) + " focus positions.")});
    constexpr double notableDipDb = 3;
    if (dip.depthDb > notableDipDb)
        car.choices.push_back({"A dip of " + numberText(dip.depthDb, 0) + " dB near " +
                                   numberText(dip.hz, 0) + " Hz remains on the " +
                                   std::string(feedNames[int(dip.side)]) +
                                   ". It is too narrow or too deep to fill with boost.",
                               true});
}

} // namespace

void equalizeAndAlign(Car& car, const Progress& progress) {
    const std::vector<double> levellingDb = levellingGainsDb(car);
    car.levelDb = chooseLevelDb(car, levellingDb);
    Channels channels;
    std::vector<ChannelLimits> limits;
    for (std::size_t index = 0; index < car.speakers.size(); ++index) {
        CarSpeaker& own = car.speakers[index];
        own.nominalDb = levellingDb[index] + car.levelDb;
        const Range trimDb = limits.emplace_back(toneLimits(car, own)).trimDb;
        channels.push_back({std::clamp(own.nominalDb, trimDb.lowest, trimDb.highest)});
    }

    // Half of the filters give each speaker its acoustic slopes, and so the phase that is aligned.
    std::vector<ChannelLimits> firstHalf = limits;
    for (ChannelLimits& allowed : firstHalf)
        allowed.eqFilters /= 2;
    addFilters(channels, {car, ToneCost::Scope::Speakers}, firstHalf, progress.part(0.1, 0.1));
    adopt(car, channels);
    alignSpeakers(car);
    addFilters(channels, {car, ToneCost::Scope::Sums}, limits, progress.part(0.4, 0.4));
    adopt(car, channels);
    std::ranges::copy(alignSpeakers(car), std::back_inserter(car.choices));

    // One kind of parameter is rounded at a time, so that the others can make up for it.
    const ToneCost cost(car, ToneCost::Scope::Sums);
    for (const Parameter parameter :
         {Parameter::Trim, Parameter::EqHz, Parameter::EqQ, Parameter::EqGain}) {
        tune(channels, std::cref(cost), limits, polishingToneSteps, progress.part(0.8, 0.8),
             parameter);
        for (std::size_t index = 0; index < channels.size(); ++index) {
            if (parameter == Parameter::Trim) {
                mergeTwins(channels[index].eq, limits[index].eqGainDb);
                std::erase_if(channels[index].eq, [](const EqFilter& filter) {
                    return std::abs(filter.gainDb) < leastToneGainDb;
                });
            }
            roundParameter(parameter, channels[index], limits[index], car.profile);
        }
    }
    adopt(car, channels);
    explainTone(car, cost.deepestDip(channels));
}

} // namespace evenseat
