#include "core/score/listening.h"

#include "core/numeric/statistics.h"
#include "core/signal/fft.h"

namespace evenseat {
namespace {

constexpr double earlyS = 0.03;
constexpr double lateS = 0.1;

std::vector<double> meanLevelsDb(const std::vector<Hearing>& heard) {
    std::vector<double> levels;
    for (const Hearing& hearing : heard)
        levels.push_back(mean(hearing.levelsDb));
    return levels;
}

double spreadDb(const std::vector<Hearing>& heard, const std::vector<double>& levelsDb) {
    std::vector<double> spreads(heard.front().levelsDb.size());
    std::vector<double> shapes(heard.size());
    for (std::size_t centre = 0; centre < spreads.size(); ++centre) {
        for (std::size_t position = 0; position < heard.size(); ++position)
            shapes[position] = heard[position].levelsDb[centre] - levelsDb[position];
        spreads[centre] = standardDeviation(shapes);
    }
    return mean(spreads);
}

} // namespace

Spectrum hearingBandPass(const FrequencyGrid& grid, Band band) {
    Spectrum response(grid.bins);
    for (std::size_t bin = 1; bin < grid.bins; ++bin) {
        const double hz = grid.hz(bin);
        const double detuning = (hz - band.lowHz * band.highHz / hz) / (band.highHz - band.lowHz);
        response[bin] = 1.0 / Complex(1 - detuning * detuning, std::numbers::sqrt2 * detuning);
    }
    return response;
}

Listener::Listener(Band band, const LevelCurve& target, double startS)
    : smoother_(scoreSmoother(fineGrid, band)), bandPass_(hearingBandPass(fineGrid, band)) {
    // Which of two near-equal swings is the peak depends on where the samples fall. Keeping them
    // on the measurement's own clock lets any other program find the same one.
    const double sampleS = 0.5 / fineGrid.hz(fineGrid.bins - 1);
    std::ranges::transform(bandPass_, fineGrid.delay(std::remainder(startS, sampleS)),
                           bandPass_.begin(), std::multiplies());

    Spectrum shape(fineGrid.bins);
    for (std::size_t bin = 1; bin < shape.size(); ++bin)
        shape[bin] = dbToGain(target.dbAt(fineGrid.hz(bin)));
    targetDb_ = smoother_.levelsDb(shape);
}

Hearing Listener::hear(const Spectrum& heard) const {
    Spectrum inBand(heard.size());
    for (std::size_t bin = 0; bin < heard.size(); ++bin)
        inBand[bin] = heard[bin] * bandPass_[bin];
    const RealFft fft(2 * (fineGrid.bins - 1));
    const double rateHz = double(fft.size()) * fineGrid.stepHz;

    // The transform wraps: its last second is the time before zero.
    std::vector<double> energy = fft.inverse(inBand);
    std::rotate(energy.begin(), energy.end() - std::ptrdiff_t(rateHz), energy.end());
    for (double& sample : energy)
        sample *= sample;
    const auto peak = std::ptrdiff_t(indexOfHighest(energy));
    const auto sum = [&](std::ptrdiff_t first, std::ptrdiff_t end) {
        const auto within = [&](std::ptrdiff_t index) {
            return energy.begin() + std::clamp<std::ptrdiff_t>(index, 0, std::ssize(energy));
        };
        return std::accumulate(within(first), within(end), 0.0);
    };
    const double total = std::max(sum(0, std::ssize(energy)), 1e-300);
    std::vector<double> levelsDb = smoother_.levelsDb(heard);
    std::ranges::transform(levelsDb, targetDb_, levelsDb.begin(), std::minus());
    return {.levelsDb = std::move(levelsDb),
            .peakS = double(peak) / rateHz - 1,
            .earlyShare = sum(0, peak - std::lround(earlyS * rateHz)) / total,
            .lateShare = sum(peak + std::lround(lateS * rateHz) + 1, std::ssize(energy)) / total};
}

double highestGainDb(const Spectrum& drive) {
    double power = 0;
    for (std::size_t bin = fineGrid.binFrom(10); bin < drive.size(); ++bin)
        power = std::max(power, std::norm(drive[bin]));
    return powerToDb(power);
}

Score scoreOf(const std::vector<Hearing>& heard, const std::vector<Hearing>& plain,
              const std::vector<Spectrum>& drives) {
    constexpr double leastShare = 1e-12;
    std::vector<double> deviationsDb, earlyDb, lateDb, delaysS, gainsDb, untouchedGains;
    for (std::size_t position = 0; position < heard.size(); ++position) {
        deviationsDb.push_back(standardDeviation(heard[position].levelsDb));
        earlyDb.push_back(powerToDb(heard[position].earlyShare + leastShare));
        lateDb.push_back(powerToDb(heard[position].lateShare + leastShare));
        delaysS.push_back(heard[position].peakS - plain[position].peakS);
    }
    for (const Spectrum& drive : drives) {
        gainsDb.push_back(highestGainDb(drive));
        untouchedGains.push_back(std::abs(drive.back()));
    }
    const std::vector<double> levelsDb = meanLevelsDb(heard);
    const double levelChangeDb = mean(levelsDb) - mean(meanLevelsDb(plain));
    return {.deviationDb = mean(deviationsDb),
            .worstDb = highest(deviationsDb),
            .spreadDb = spreadDb(heard, levelsDb),
            .levelRangeDb = highest(levelsDb) - lowest(levelsDb),
            .boostDb = highest(gainsDb) - levelChangeDb,
            .bassShiftDb = levelChangeDb - gainToDb(mean(untouchedGains)),
            .preEchoDb = highest(earlyDb),
            .lateDb = mean(lateDb),
            .latencyMs = 1000 * median(delaysS)};
}

} // namespace evenseat
