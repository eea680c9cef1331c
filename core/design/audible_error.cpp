#include "core/design/audible_error.h"

#include "core/base/parallel.h"
#include "core/numeric/statistics.h"
#include "core/score/listening.h"

namespace evenseat {
namespace {

constexpr double dbPerNeper = 10 / std::numbers::ln10; // of power
constexpr double costPerSquaredDb =
    1 / (4 * dbPerNeper * dbPerNeper); // as a squared error in amplitude

// Against a squared decibel of deviation:
constexpr double offsetCost = 0.02; // a squared decibel of one position's mean level
constexpr double spreadCost = 2.5;  // one of difference between the positions' shapes
constexpr double levelCost = 2;     // a squared decibel of the mean level of all
constexpr double earlyCost = 60;    // all of the energy, too early
constexpr double smearCost = 1.5;   // all of the energy, trailing the arrival; keeps the peak there
constexpr double lateCost = 10;     // all of the energy, 100 ms late; it grows as a square

constexpr double onTimeBeforeS = 0.015;
constexpr double onTimeAfterS = 0.045;
constexpr double easedFrom = 6;      // squared decibels
constexpr double timedOverTop = 1.4; // timing is judged this far above the band
constexpr double leastPower = 0.001; // so that a deep null is no bottomless pit

double untimelyCost(double sinceArrivalS) {
    const double early = std::clamp((-sinceArrivalS - onTimeBeforeS) / 0.01, 0.0, 1.0);

    const double late = std::clamp((sinceArrivalS - onTimeAfterS) / (0.1 - onTimeAfterS), 0.0, 3.0);

    return earlyCost * early + lateCost * late * late +
           smearCost * std::clamp(sinceArrivalS / onTimeAfterS, 0.0, 1.0);
}

} // namespace

AudibleError::AudibleError(const DesignProblem& problem, const std::vector<double>& arrivalsS,
                           double levelDb)
    : problem_(problem), levelDb_(levelDb),
      smoother_(problem.grid, logSpacedHz(problem.settings.band, 24), 1.0 / 6),
      fft_(std::min(
          problem.fft.size(),
          quickFftSize(2 * problem.grid.binFrom(timedOverTop * problem.settings.band.highHz)))),
      bandPass_(hearingBandPass({problem.grid.stepHz, fft_.bins()}, problem.settings.band)) {
    // Cut off sharply, the top would ring before the arrival by itself.
    const std::size_t first = std::min(problem.fadedBins(), fft_.bins() * 9 / 10);
    for (std::size_t bin = first; bin < fft_.bins(); ++bin)
        bandPass_[bin] *=
            std::pow(std::cos(pi / 2 * double(bin - first) / double(fft_.bins() - 1 - first)), 2);

    const std::vector<double> ideal = fft_.inverse(bandPass_);
    const double energy =
        std::inner_product(ideal.begin(), ideal.end(), ideal.begin(), 0.0) * dbToGain(2 * levelDb);
    const double periodS = 1 / problem.grid.stepHz;
    for (std::size_t position = 0; position < problem.positions(); ++position) {
        std::vector<double>& costs = untimely_.emplace_back();
        for (std::size_t sample = 0; sample < fft_.size(); ++sample) {
            const double timeS = periodS * double(sample) / double(fft_.size());
            costs.push_back(problem.weights[position] * costPerSquaredDb *
                            untimelyCost(timeS - arrivalsS[position]) / energy);
        }
    }
}

void AudibleError::listen(std::size_t position, const std::vector<Spectrum>& drives,
                          Heard& heard) const {
    heard.spectrum.assign(fft_.bins(), 0);
    heard.powers.clear();
    heard.levelsDb.clear();
    for (std::size_t speaker = 0; speaker < drives.size(); ++speaker)
        addProducts(heard.spectrum, problem_.room[position][speaker], drives[speaker]);

    std::vector<double> powerBelow(smoother_.windows().back().end + 1);
    for (std::size_t bin = 0; bin + 1 < powerBelow.size(); ++bin)
        powerBelow[bin + 1] = powerBelow[bin] + std::norm(heard.spectrum[bin]);
    const double floor = leastPower * dbToGain(2 * levelDb_);
    for (const auto [first, end] : smoother_.windows()) {
        heard.powers.push_back((powerBelow[end] - powerBelow[first]) / double(end - first) + floor);
        heard.levelsDb.push_back(dbPerNeper * std::log(heard.powers.back()));
    }
    heard.meanDb = mean(heard.levelsDb);

    Spectrum inBand(fft_.bins());
    addProducts(inBand, bandPass_, heard.spectrum);
    std::vector<double> impulse = fft_.inverse(inBand);
    const std::vector<double>& costs = untimely_[position];
    const double toSlope = 4 / double(impulse.size());
    double timingCost = 0;
    for (std::size_t sample = 0; sample < impulse.size(); ++sample) {
        timingCost += costs[sample] * impulse[sample] * impulse[sample];
        impulse[sample] *= costs[sample] * toSlope;
    }
    heard.timingCost = timingCost;
    heard.slope.assign(fft_.bins(), 0);
    addConjugateProducts(heard.slope, bandPass_, fft_.forward(impulse));
}

void AudibleError::addLevelSlope(Heard& heard, const std::vector<double>& byLevel) const {
    const auto& windows = smoother_.windows();
    // Each window adds the same to all its bins, so only its two edges are noted.
    std::vector<double> steps(windows.back().end + 1);
    for (std::size_t index = 0; index < windows.size(); ++index) {
        const auto [first, end] = windows[index];
        const double byPower =
            byLevel[index] * dbPerNeper / (heard.powers[index] * double(end - first));
        steps[first] += byPower;
        steps[end] -= byPower;
    }
    double byPower = 0;
    for (std::size_t bin = 0; bin + 1 < steps.size(); ++bin) {
        byPower += steps[bin];
        heard.slope[bin] += 2 * byPower * heard.spectrum[bin];
    }
}

double AudibleError::addLevelCosts(std::vector<Heard>& heard) const {
    const auto positions = double(heard.size());
    const std::size_t centres = smoother_.windows().size();
    double levelErrorDb = -levelDb_;
    std::vector<double> commonShapeDb(centres);
    for (std::size_t position = 0; position < heard.size(); ++position) {
        const Heard& own = heard[position];
        levelErrorDb += own.meanDb / positions;
        for (std::size_t centre = 0; centre < centres; ++centre)
            commonShapeDb[centre] +=
                problem_.weights[position] * (own.levelsDb[centre] - own.meanDb);
    }

    double unevenness = 0;
    for (std::size_t position = 0; position < heard.size(); ++position) {
        for (std::size_t centre = 0; centre < centres; ++centre) {
            const double shapeDb = heard[position].levelsDb[centre] - heard[position].meanDb;
            const double apartDb = shapeDb - commonShapeDb[centre];
            unevenness += problem_.weights[position] *
                          (shapeDb * shapeDb + spreadCost * apartDb * apartDb) / double(centres);
        }
    }
    // It grows as a square up to a few decibels, and then only in proportion. Otherwise a cabin
    // that cannot be made even would buy a little evenness with any amount of smearing.
    const double easing = 1 / std::sqrt(1 + unevenness / easedFrom);
    double cost = 2 * easedFrom * (1 / easing - 1) + levelCost * levelErrorDb * levelErrorDb;

    std::vector<double> byLevel(centres);
    for (std::size_t position = 0; position < heard.size(); ++position) {
        Heard& own = heard[position];
        const double weight = problem_.weights[position];
        const double offsetDb = own.meanDb - levelDb_;
        cost += weight * offsetCost * offsetDb * offsetDb;
        const double byMean = weight * offsetCost * offsetDb + levelCost * levelErrorDb / positions;
        for (std::size_t centre = 0; centre < centres; ++centre) {
            const double shapeDb = own.levelsDb[centre] - own.meanDb;
            const double byShape =
                easing * weight * (shapeDb + spreadCost * (shapeDb - commonShapeDb[centre]));
            byLevel[centre] = 2 * costPerSquaredDb * (byShape + byMean) / double(centres);
        }
        addLevelSlope(own, byLevel);
    }
    return costPerSquaredDb * cost;
}

double AudibleError::operator()(const std::vector<Spectrum>& drives,
                                std::vector<Spectrum>& slopes) const {
    std::vector<Heard>& heard = heard_;
    heard.resize(problem_.positions());
    parallelFor(heard.size(),
                [&](std::size_t position) { listen(position, drives, heard[position]); });
    double cost = addLevelCosts(heard);
    for (const Heard& own : heard)
        cost += own.timingCost;
    parallelFor(slopes.size(), [&](std::size_t speaker) {
        for (std::size_t position = 0; position < heard.size(); ++position)
            addConjugateProducts(std::span(slopes[speaker]).first(fft_.bins()),
                                 problem_.room[position][speaker], heard[position].slope);
    });
    return cost;
}

} // namespace evenseat
