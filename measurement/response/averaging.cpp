#include "measurement/response/averaging.h"

#include "core/numeric/statistics.h"

#include <bitset>

namespace evenseat {
namespace {

// A block is spoiled if it strays far more than is usual, and enough to matter. The blocks around
// it go too, for as long as they stray somewhat.
constexpr double spoiledOverUsual = 16;
constexpr double spoiledOverSignal = 0.01;
constexpr double suspectOverUsual = 3;
constexpr double suspectOverSignal = 1e-4;

using Period = std::vector<double>;
using Blocks = std::bitset<blocksInPeriod>;

std::size_t blockStart(std::size_t block, std::size_t frames) {
    return block * frames / blocksInPeriod;
}

/// The periods of one turn.
struct Repeats {
    std::vector<Period> heard;
    std::vector<Period> judged;              ///< within the band that matters
    std::vector<std::vector<double>> strays; ///< [period][block]: power against the median period
    double signalPower = 0;
};

Period medianOf(const std::vector<Period>& periods) {
    Period middle(periods.front().size());
    Period values(periods.size());
    for (std::size_t frame = 0; frame < middle.size(); ++frame) {
        for (std::size_t index = 0; index < periods.size(); ++index)
            values[index] = periods[index][frame];
        if (values.size() > 2)
            std::ranges::sort(values);
        middle[frame] = (values[(values.size() - 1) / 2] + values[values.size() / 2]) / 2;
    }
    return middle;
}

Repeats repeatsOf(const Excitation& excitation, const Turn& turn, const Samples& recording) {
    Repeats repeats;
    std::vector<double> powers;
    for (int index = 0; index < turn.periods; ++index) {
        const auto samples = std::span(recording).subspan(
            turn.steadyFrame + index * excitation.periodFrames, excitation.periodFrames);
        repeats.heard.emplace_back(samples.begin(), samples.end());
        repeats.judged.push_back(bandPassed(
            repeats.heard.back(), excitation.signalOf(turn).judgedBand, excitation.rateHz));
        powers.push_back(mean(blockPowers(repeats.judged.back())));
    }
    repeats.signalPower = lowest(powers);
    const Period middle = medianOf(repeats.judged);
    Period stray(middle.size());
    for (const Period& period : repeats.judged) {
        std::ranges::transform(period, middle, stray.begin(), std::minus());
        repeats.strays.push_back(blockPowers(stray));
    }
    return repeats;
}

Blocks spoiledBlocks(const std::vector<double>& strays, double usual, double signalPower) {
    Blocks spoiled;
    Blocks suspect;
    for (std::size_t block = 0; block < blocksInPeriod; ++block) {
        spoiled[block] =
            strays[block] > std::max(spoiledOverUsual * usual, spoiledOverSignal * signalPower);
        suspect[block] =
            strays[block] > std::max(suspectOverUsual * usual, suspectOverSignal * signalPower);
    }
    for (std::size_t step = 0; step < blocksInPeriod; ++step)
        spoiled |= (spoiled << 1 | spoiled >> 1) & suspect;
    return spoiled;
}

Average averageOf(const std::vector<Period>& periods, const std::vector<Blocks>& spoiled) {
    const std::size_t frames = periods.front().size();
    Average average{Period(frames), Period(frames)};
    std::size_t compared = 0;
    for (std::size_t block = 0; block < blocksInPeriod; ++block) {
        const bool allSpoiled =
            std::ranges::all_of(spoiled, [&](const Blocks& blocks) { return blocks[block]; });
        std::vector<const double*> kept;
        for (std::size_t index = 0; index < periods.size(); ++index)
            if (allSpoiled || !spoiled[index][block])
                kept.push_back(periods[index].data());
        compared += kept.size() > 1;
        const double share = 1 / double(kept.size());
        const double noiseShare = std::sqrt(share / 2);
        for (auto frame = blockStart(block, frames); frame < blockStart(block + 1, frames);
             ++frame) {
            for (const double* period : kept)
                average.period[frame] += share * period[frame];
            average.noise[frame] = noiseShare * (kept.front()[frame] - kept.back()[frame]);
        }
    }
    // A block that stands alone shows no noise, yet holds twice as much.
    if (compared < blocksInPeriod / 4)
        average.noise.clear();
    for (double& sample : average.noise)
        sample *= std::sqrt(double(2 * blocksInPeriod - compared) / double(compared));
    average.rejectedPeriods = int(std::ranges::count_if(spoiled, &Blocks::any));
    return average;
}

/// Two periods stray from each other alike. The sound one leaves less energy far from the arrival.
void blameOneOfTwo(const Repeats& repeats, const CircularFilter& deconvolver,
                   std::vector<Blocks>& spoiled) {
    const auto lateEnergy = [&](const std::vector<Blocks>& choice) {
        const std::vector<double> powers =
            blockPowers(deconvolver.apply(averageOf(repeats.judged, choice).period));
        double energy = 0;
        for (std::size_t block = 0; block < blocksInPeriod; ++block)
            energy += powers[block] * smoothStep((double(block) - 2) / 8);
        return energy;
    };
    const Blocks disputed = spoiled[0] | spoiled[1];
    Blocks stretch;
    for (std::size_t block = 0; block <= blocksInPeriod; ++block) {
        if (block < blocksInPeriod && disputed[block]) {
            stretch.set(block);
        } else if (stretch.any()) {
            const std::vector<Blocks> first{spoiled[0] | stretch, spoiled[1] & ~stretch};
            const std::vector<Blocks> second{spoiled[0] & ~stretch, spoiled[1] | stretch};
            spoiled = lateEnergy(first) < lateEnergy(second) ? first : second;
            stretch.reset();
        }
    }
}

/// A turn with too little to compare takes its noise from another. It has one period's worth.
void lendNoise(const Excitation& excitation, std::vector<Average>& averages) {
    const auto lender =
        std::ranges::find_if(averages, [](const Average& each) { return !each.noise.empty(); });
    Period noise(excitation.periodFrames);
    if (lender != averages.end()) {
        const double gain = std::sqrt(excitation.turns[lender - averages.begin()].periods);
        std::ranges::transform(lender->noise, noise.begin(),
                               [&](double sample) { return gain * sample; });
    }
    for (Average& average : averages)
        if (average.noise.empty())
            average.noise = noise;
}

} // namespace

std::vector<double> blockPowers(std::span<const double> period) {
    std::vector<double> powers;
    for (std::size_t block = 0; block < blocksInPeriod; ++block) {
        const std::size_t start = blockStart(block, period.size());
        const auto part = period.subspan(start, blockStart(block + 1, period.size()) - start);
        powers.push_back(std::transform_reduce(part.begin(), part.end(), part.begin(), 0.0) /
                         double(part.size()));
    }
    return powers;
}

std::vector<Average> averageTurns(const Excitation& excitation, const Samples& recording,
                                  const std::vector<CircularFilter>& deconvolvers) {
    std::vector<Average> averages;
    for (const Turn& turn : excitation.turns) {
        const Repeats repeats = repeatsOf(excitation, turn, recording);
        std::vector<double> strays;
        for (const std::vector<double>& period : repeats.strays)
            strays.insert(strays.end(), period.begin(), period.end());
        // The lower third, since a slam may ring through half of a period.
        std::ranges::sort(strays);
        const double usual = 1.5 * strays[strays.size() / 3];

        std::vector<Blocks> spoiled;
        for (const std::vector<double>& period : repeats.strays)
            spoiled.push_back(spoiledBlocks(period, usual, repeats.signalPower));
        if (turn.periods == 2)
            blameOneOfTwo(repeats, deconvolvers[excitation.signalOfSpeaker[turn.speakerIndex]],
                          spoiled);
        averages.push_back(averageOf(repeats.heard, spoiled));
    }
    lendNoise(excitation, averages);
    return averages;
}

} // namespace evenseat
