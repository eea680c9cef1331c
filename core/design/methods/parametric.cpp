// Optimizes what a processor without FIR filters offers, and ends on values that it takes.

#include "core/base/error.h"
#include "core/design/methods/methods.h"
#include "core/design/parametric/channel_search.h"
#include "core/design/parametric/dsp_profiles.h"
#include "core/design/side_signal.h"
#include "core/playback/parametric_playback.h"

namespace evenseat {
namespace {

// Whole samples at 48, 96 and 192 kHz, and exact in two decimals, so no processor rounds it again.
constexpr double delayStepMs = 0.25;
constexpr double highestQ = 12;      // a narrower band rings, and misses once the cabin warms up
constexpr double deepestCutDb = -24; // a deeper one is never needed
constexpr double trimMarginDb = 0.5; // under the boost limit, which leaves the bands some room
constexpr double uselessGainDb = 0.25;
constexpr double reachPastBand = 1.12; // a band's centre may lie a whole tone outside
constexpr int polishingSteps = 80;
constexpr int mostStarts = 64;

/// Fewer where each takes long, so that a large cabin is designed in a minute or two.
int startsFor(const DesignProblem& problem) {
    return std::clamp(int(20000 / (problem.positions() * problem.speakers())), 4, mostStarts);
}

std::vector<ChannelFreedom> freedomsOf(const DesignProblem& problem, const DspProfile& profile,
                                       double latencyMs) {
    const ParametricSettings& chosen = problem.settings.parametric;
    if (chosen.bands > profile.bands)
        throw Error("The processor " + std::string(profile.name) + " has " +
                        std::to_string(profile.bands) + " bands, and " +
                        std::to_string(chosen.bands) + " are asked for.",
                    "Use fewer, or choose another processor.");
    const double trimDb =
        profile.gainDb.step * std::floor(chosen.maxTrimDb / profile.gainDb.step + 1e-6);
    const double delayMs =
        std::min({profile.delayMs.highest, latencyMs, chosen.maxDelayMs.value_or(latencyMs)});
    const Band band = problem.settings.band;

    std::vector<ChannelFreedom> freedoms(problem.speakers());
    for (std::size_t speaker = 0; speaker < freedoms.size(); ++speaker) {
        const Band own = problem.limits.bandOf(speaker);
        const Range hz{std::max({band.lowHz / reachPastBand, own.lowHz, profile.bandHz.lowest}),
                       std::min(band.highHz * reachPastBand, own.highHz)};
        if (hz.lowest >= hz.highest)
            continue; // such as a tweeter, which is left as it is
        // A trim raises every frequency, so the lowest limit holds for it.
        const double mostDb = gainToDb(std::ranges::min(problem.limits.on(problem.grid, speaker)));
        freedoms[speaker] = {
            .trimDb = {-trimDb, std::clamp(mostDb - trimMarginDb, 0.0, trimDb)},
            .delayMs = {0, delayStepMs * std::floor(delayMs / delayStepMs)},
            .mayInvert = chosen.mayInvert,
            .bands = chosen.bands,
            .bandHz = hz,
            .bandGainDb = {std::max(profile.bandGainDb.lowest, deepestCutDb),
                           profile.bandGainDb.highest},
            .bandQ = {profile.bandQ.lowest, std::min(profile.bandQ.highest, highestQ)}};
    }
    return freedoms;
}

/// A delay or an inversion that all speakers share changes nothing between them.
void dropWhatIsShared(Channels& channels) {
    const double sharedMs = std::ranges::min(channels, {}, &ParametricChannel::delayMs).delayMs;
    const bool allInverted = std::ranges::all_of(channels, &ParametricChannel::inverted);
    for (ParametricChannel& channel : channels) {
        channel.delayMs -= sharedMs;
        channel.inverted = channel.inverted && !allInverted;
    }
}

void roundKnob(Knob knob, ParametricChannel& channel, const ChannelFreedom& free,
               const DspProfile& profile) {
    const auto round = [](double& value, Range range, double step) {
        value = Control{range.lowest, range.highest, step}.nearest(value);
    };
    if (knob == Knob::Delay)
        round(channel.delayMs, free.delayMs, delayStepMs);
    if (knob == Knob::Trim)
        round(channel.gainDb, free.trimDb, profile.gainDb.step);
    std::erase_if(channel.bands,
                  [](const PeakingBand& band) { return std::abs(band.gainDb) < uselessGainDb; });
    for (PeakingBand& band : channel.bands) {
        if (knob == Knob::BandHz)
            round(band.hz, free.bandHz, profile.bandHz.step);
        if (knob == Knob::BandQ)
            round(band.q, free.bandQ, profile.bandQ.step);
        if (knob == Knob::BandGain)
            round(band.gainDb, free.bandGainDb, profile.bandGainDb.step);
    }
}

/// One kind of knob at a time, so that the others can make up for its rounding.
void settleOnSteps(Channels& channels, ChannelCost& cost, std::span<const ChannelFreedom> freedoms,
                   const DspProfile& profile, const Progress& progress) {
    constexpr std::array knobs{Knob::Delay, Knob::Trim, Knob::BandHz, Knob::BandQ, Knob::BandGain};
    for (const Knob knob : knobs) {
        const double from = double(knob) / knobs.size();
        cost.tightenLimit();
        tune(channels, cost, freedoms, polishingSteps,
             progress.part(from, from + 1.0 / knobs.size()), knob);
        dropWhatIsShared(channels);
        for (std::size_t speaker = 0; speaker < channels.size(); ++speaker)
            roundKnob(knob, channels[speaker], freedoms[speaker], profile);
    }
    for (ParametricChannel& channel : channels)
        std::ranges::sort(channel.bands, {}, &PeakingBand::hz);
}

bool keepsBoostLimit(const DesignProblem& problem, const Channels& channels, int rateHz) {
    std::vector<Spectrum> drives;
    for (const ParametricChannel& channel : channels)
        drives.push_back(responseOf(channel, rateHz, problem.grid));
    constexpr double marginDb = 0.03; // for the coarser level estimate
    constexpr double rounding = 1 + 1e-9;
    const double ceiling =
        problem.ceiling * dbToGain(std::min(0.0, problem.levelChangeDb(drives) - marginDb));
    for (std::size_t speaker = 0; speaker < channels.size(); ++speaker) {
        const std::vector<double> limits = problem.limits.on(fineGrid, speaker);
        const Spectrum drive = responseOf(channels[speaker], rateHz, fineGrid);
        for (std::size_t bin = 0; bin < drive.size(); ++bin)
            if (std::abs(drive[bin]) > rounding * std::min(ceiling, limits[bin]))
                return false;
    }
    return true;
}

/// The search only pays for passing the limit; this makes sure. Doing nothing boosts nothing.
Channels withinBoostLimit(const DesignProblem& problem, const Channels& channels,
                          const DspProfile& profile) {
    constexpr int tries = 25;
    for (int tried = 0; tried < tries; ++tried) {
        const double share = 1 - std::pow(double(tried) / tries, 2);
        Channels gentler = channels;
        for (ParametricChannel& channel : gentler) {
            channel.gainDb = Control{-highestTrimDb, highestTrimDb, profile.gainDb.step}.nearest(
                share * channel.gainDb);
            for (PeakingBand& band : channel.bands)
                band.gainDb = profile.bandGainDb.nearest(share * band.gainDb);
            std::erase_if(channel.bands, [](const PeakingBand& band) { return band.gainDb == 0; });
        }
        if (keepsBoostLimit(problem, gentler, profile.rateHz))
            return gentler;
    }
    return Channels(channels.size());
}

/// Routes the inputs, and takes the highest gain off every channel.
Filters filtersOf(const DesignProblem& problem, const Channels& channels, const DspProfile& profile,
                  int outputs) {
    double highestDb = 0;
    for (const ParametricChannel& channel : channels) {
        highestDb = std::max(highestDb, channel.gainDb);
        for (const Complex bin : responseOf(channel, profile.rateHz, fineGrid))
            highestDb = std::max(highestDb, gainToDb(std::abs(bin)));
    }
    const double step = profile.gainDb.step;
    const double attenuationDb = step * std::ceil(highestDb / step - 1e-6);

    Filters filters{.gain = dbToGain(-attenuationDb),
                    .paths = std::vector(outputs, std::vector<FilterPath>(2)),
                    .parametric = ParametricFilters{std::string(profile.name), profile.rateHz,
                                                    Channels(outputs)}};
    const std::vector<double> shares = sideShares(problem);
    for (std::size_t speaker = 0; speaker < channels.size(); ++speaker) {
        const int output = problem.bass.cabin.speakers[speaker].number - 1;
        filters.paths[output] = {{float((1 + shares[speaker]) / 2)},
                                 {float((1 - shares[speaker]) / 2)}};
        ParametricChannel& entered = filters.parametric->channels[output] = channels[speaker];
        entered.gainDb = profile.gainDb.nearest(entered.gainDb - attenuationDb);
    }
    return filters;
}

} // namespace

Filters designParametric(const BassResponses& bass, const DesignSettings& settings,
                         const Progress& progress) {
    const DspProfile& profile = dspProfile(settings.parametric.dsp);
    DesignSettings undelayed = settings;
    undelayed.latencyMs = 0;
    const DesignProblem problem(bass, undelayed);
    const std::vector<ChannelFreedom> freedoms = freedomsOf(problem, profile, *settings.latencyMs);

    ChannelCost cost(problem);
    Channels channels =
        searchChannels(cost, freedoms, startsFor(problem), progress.part(0.02, 0.85));
    settleOnSteps(channels, cost, freedoms, profile, progress.part(0.85, 0.98));
    Filters filters = filtersOf(problem, withinBoostLimit(problem, channels, profile), profile,
                                bass.cabin.speakers.back().number);
    validate(filters);
    progress.report(1);
    return filters;
}

} // namespace evenseat
