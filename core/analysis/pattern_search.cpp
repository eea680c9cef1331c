#include "core/analysis/pattern_search.h"

#include "core/analysis/directions.h"
#include "core/numeric/lbfgs.h"
#include "core/numeric/statistics.h"

#include <random>

namespace evenseat {
namespace {

// The band's shortfall is at most 1, which gives these their scale.
constexpr double exploringPickWeight = 10;
constexpr double finalPickWeight = 1e4;
constexpr double unequalGainCost = 0.1; // for each squared neper
constexpr double delayCost = 300;       // for each squared second: 5 ms costs under 1%
constexpr double longestDelayS = 0.014;
constexpr double delayUnitS = 0.002; // makes the cost about as steep in delay as in gain

/// The cost of a point, which holds each seat's gain, squeezed into its range, and then its delay.
class PatternCost {
public:
    PatternCost(const BandShortfall& shortfall, int seats, const std::vector<PickConstraint>& picks,
                double maxDifferenceDb)
        : shortfall_(shortfall), seats_(seats), picks_(picks),
          halfRange_(std::log(dbToGain(maxDifferenceDb / 2))) {}

    SeatPattern patternOf(const std::vector<double>& point) const {
        SeatPattern pattern = SeatPattern::equal(seats_);
        for (int seat = 0; seat < seats_; ++seat) {
            pattern.gains[seat] = std::exp(halfRange_ * std::sin(point[seat]));
            pattern.delaysS[seat] = delayUnitS * point[seats_ + seat];
        }
        return pattern;
    }

    std::vector<double> pointOf(const SeatPattern& pattern) const {
        std::vector<double> point(2 * std::size_t(seats_));
        const double middle = std::sqrt(highest(pattern.gains) * lowest(pattern.gains));
        for (int seat = 0; seat < seats_; ++seat) {
            const double share = std::log(pattern.gains[seat] / middle) / halfRange_;
            point[seat] = std::isfinite(share) ? std::asin(std::clamp(share, -0.9, 0.9)) : 0;
            point[seats_ + seat] = pattern.delaysS[seat] / delayUnitS;
        }
        return point;
    }

    double operator()(const std::vector<double>& point, std::vector<double>& gradient,
                      double pickWeight) const {
        const SeatPattern pattern = patternOf(point);
        const auto& [gains, delaysS] = pattern;
        // Until the end, the gradient is by log gain and by seconds.
        std::ranges::fill(gradient, 0);
        double* byGain = gradient.data();
        double* byDelay = byGain + seats_;
        double missed = 0;
        for (int seat = 0; seat < seats_; ++seat) {
            for (int other = 0; other < seats_; ++other) {
                const auto term = shortfall_.term(seat, other, delaysS[seat] - delaysS[other]);
                const double both = gains[seat] * gains[other];
                missed += both * term.value;
                byGain[seat] += 2 * both * term.value;
                byDelay[seat] += seat == other ? 0 : 2 * both * term.slopePerS;
            }
        }
        for (const PickConstraint& pick : picks_) {
            const Spectrum parts = partsAlong(pick, pattern);
            const Complex along = std::accumulate(parts.begin(), parts.end(), Complex());
            missed += pickWeight * std::norm(along);
            for (int seat = 0; seat < seats_; ++seat) {
                const Complex pull = 2 * pickWeight * std::conj(along) * parts[seat];
                byGain[seat] += pull.real();
                byDelay[seat] += 2 * pi * pick.hz * pull.imag();
            }
        }

        const double power = std::inner_product(gains.begin(), gains.end(), gains.begin(), 0.0);
        double cost = missed / power;
        for (int seat = 0; seat < seats_; ++seat) {
            const double nepers = std::log(gains[seat]);
            cost +=
                (unequalGainCost * nepers * nepers + delayCost * delaysS[seat] * delaysS[seat]) /
                seats_;
            byGain[seat] = (byGain[seat] - 2 * gains[seat] * gains[seat] * missed / power) / power +
                           2 * unequalGainCost * nepers / seats_;
            byGain[seat] *= halfRange_ * std::cos(point[seat]);
            byDelay[seat] =
                delayUnitS * (byDelay[seat] / power + 2 * delayCost * delaysS[seat] / seats_);
        }
        return cost;
    }

    /// Gives each seat in turn its best delay of all, which a gradient cannot see past the next
    /// turn of phase.
    void sweepDelays(SeatPattern& pattern) const {
        constexpr double stepS = 2 * BandShortfall::lagStepS;
        std::vector<double> costs(2 * std::size_t(longestDelayS / stepS) + 1);
        const auto delayAt = [](std::size_t step) { return double(step) * stepS - longestDelayS; };
        for (int seat = 0; seat < seats_; ++seat) {
            const double gain = pattern.gains[seat];
            for (std::size_t step = 0; step < costs.size(); ++step) {
                costs[step] = delayCost * delayAt(step) * delayAt(step);
                for (int other = 0; other < seats_; ++other)
                    if (other != seat)
                        costs[step] +=
                            2 * gain * pattern.gains[other] *
                            shortfall_.term(seat, other, delayAt(step) - pattern.delaysS[other])
                                .value;
            }
            for (const PickConstraint& pick : picks_) {
                const Spectrum parts = partsAlong(pick, pattern);
                const Complex others = std::accumulate(parts.begin(), parts.end(), -parts[seat]);
                const Complex turn = delayResponse(pick.hz, stepS);
                Complex own =
                    std::conj(pick.badDirection[seat]) * gain * delayResponse(pick.hz, delayAt(0));
                for (double& cost : costs) {
                    cost += std::norm(others + own);
                    own *= turn;
                }
            }
            pattern.delaysS[seat] =
                delayAt(std::size_t(std::ranges::min_element(costs) - costs.begin()));
        }
    }

private:
    static Spectrum partsAlong(const PickConstraint& pick, const SeatPattern& pattern) {
        Spectrum parts = pattern.at(pick.hz);
        for (std::size_t seat = 0; seat < parts.size(); ++seat)
            parts[seat] *= std::conj(pick.badDirection[Eigen::Index(seat)]);
        return parts;
    }

    const BandShortfall& shortfall_;
    int seats_;
    const std::vector<PickConstraint>& picks_;
    double halfRange_;
};

/// Equal seats, the thesis's projection for each pick, and a fixed scatter of delays.
std::vector<SeatPattern> startingPatterns(int seats, const std::vector<PickConstraint>& picks) {
    std::vector<SeatPattern> starts{SeatPattern::equal(seats)};
    for (std::size_t pick = 0; pick < std::min<std::size_t>(picks.size(), 3); ++pick) {
        const Vector projected = projectOff(Vector::Ones(seats), {picks[pick].badDirection});
        starts.push_back(
            SeatPattern::through({projected.begin(), projected.end()}, picks[pick].hz));
    }
    std::minstd_rand random(1);
    for (int count = 0; count < std::min(24, 128 / seats); ++count)
        for (double& delayS : starts.emplace_back(SeatPattern::equal(seats)).delaysS)
            delayS = longestDelayS * (double(random()) / std::minstd_rand::max() - 0.5);
    return starts;
}

SeatPattern normalized(SeatPattern pattern) {
    auto& [gains, delaysS] = pattern;
    const double rms = std::sqrt(
        std::inner_product(gains.begin(), gains.end(), gains.begin(), 0.0) / double(gains.size()));
    const double meanDelayS = mean(delaysS);
    for (std::size_t seat = 0; seat < gains.size(); ++seat) {
        gains[seat] /= rms;
        delaysS[seat] -= meanDelayS;
    }
    return pattern;
}

} // namespace

std::vector<PickConstraint> constraintsAt(const SeatMatrix& matrix,
                                          const std::vector<double>& picksHz, ConditionKind kind) {
    std::vector<PickConstraint> picks;
    if (matrix.rank() > 1)
        for (const double hz : picksHz)
            picks.push_back({hz, badDirection(matrix.at(hz), kind)});
    return picks;
}

SeatPattern searchSeatPattern(const BandShortfall& shortfall, int seats,
                              const std::vector<PickConstraint>& picks, double maxDifferenceDb) {
    const PatternCost cost(shortfall, seats, picks, maxDifferenceDb);
    const auto descend = [&](std::vector<double>& point, double pickWeight, int steps,
                             double tolerance) {
        return minimize(
            [&](const auto& at, auto& gradient) { return cost(at, gradient, pickWeight); }, point,
            {.maxSteps = steps, .tolerance = tolerance});
    };

    std::vector<double> best;
    double leastCost = 0;
    for (const SeatPattern& start : startingPatterns(seats, picks)) {
        SeatPattern pattern = cost.patternOf(cost.pointOf(start));
        cost.sweepDelays(pattern);
        cost.sweepDelays(pattern);
        std::vector<double> point = cost.pointOf(pattern);
        const double reached = descend(point, exploringPickWeight, 60, 1e-5);
        if (best.empty() || reached < leastCost) {
            best = point;
            leastCost = reached;
        }
    }
    descend(best, std::sqrt(exploringPickWeight * finalPickWeight), 200, 1e-9);
    descend(best, finalPickWeight, 200, 1e-9);
    return normalized(cost.patternOf(best));
}

} // namespace evenseat
