#include "core/design/seat_fit.h"

#include "core/design/tap_optimizer.h"
#include "core/signal/arrival.h"

namespace evenseat {
namespace {

constexpr int rounds = 4;
constexpr int stepsEachRound = 20;
constexpr double driveCost = 0.06; // of all speakers at the boost limit
constexpr double mostMakeUp =
    1.4; // past this, asking for more only flattens filters against the limit

/// The squared error at the positions, through room^H room and room^H wish, so that a step costs
/// the same however many positions there are.
class SeatError {
public:
    SeatError(const DesignProblem& problem, const Wish& wish)
        : gram_(roomGram(problem)), reach_(problem.speakers(), Spectrum(problem.grid.bins)) {
        for (std::size_t bin = 0; bin < problem.grid.bins; ++bin) {
            const double weight = problem.fade[bin] * problem.perOctave[bin];
            for (std::size_t position = 0; position < problem.positions(); ++position) {
                const double share = weight * problem.weights[position];
                wishPower_ += share * std::norm(wish[position][bin]);
                for (std::size_t speaker = 0; speaker < problem.speakers(); ++speaker)
                    reach_[speaker][bin] += share *
                                            std::conj(problem.room[position][speaker][bin]) *
                                            wish[position][bin];
            }
            for (std::size_t row = 0; row < problem.speakers(); ++row)
                for (std::size_t column = 0; column < problem.speakers(); ++column)
                    gram_(row, column)[bin] *= weight;
            if (weight > 0)
                bins_ = bin + 1;
        }
    }

    const BinMatrices& curvature() const { return gram_; }

    double operator()(double makeUp, const std::vector<Spectrum>& drives,
                      std::vector<Spectrum>& slopes) const {
        double cost = makeUp * makeUp * wishPower_;
        for (std::size_t row = 0; row < drives.size(); ++row) {
            for (std::size_t bin = 0; bin < bins_; ++bin) {
                const Complex wanted = makeUp * reach_[row][bin];
                Complex missing = -wanted;
                for (std::size_t column = 0; column < drives.size(); ++column)
                    missing += gram_(row, column)[bin] * drives[column][bin];
                cost += (std::conj(drives[row][bin]) * (missing - wanted)).real();
                slopes[row][bin] += 2.0 * missing;
            }
        }
        return cost;
    }

private:
    BinMatrices gram_;
    std::vector<Spectrum> reach_;
    double wishPower_ = 0;
    std::size_t bins_ = 0;
};

} // namespace

Wish wishFor(const DesignProblem& problem, const SeatPattern& pattern,
             const std::vector<double>& positionDelaysS) {
    const Cabin& cabin = problem.bass.cabin;
    const std::vector<Spectrum> unequalized(problem.speakers(), problem.untouched);
    Wish wish;
    Spectrum likeness(problem.grid.bins);
    for (std::size_t position = 0; position < problem.positions(); ++position) {
        const std::size_t seat = cabin.seatIndex(cabin.positions[position].seat);
        Spectrum& own = wish.emplace_back(
            problem.grid.delay(pattern.delaysS[seat] + positionDelaysS[position]));
        const Spectrum plain = problem.heardAt(position, unequalized);
        for (std::size_t bin = 0; bin < own.size(); ++bin) {
            own[bin] *= pattern.gains[seat];
            // By phase alone, or one strong mode would decide the timing.
            const double strength = std::sqrt(std::norm(plain[bin])) + 1e-9;
            likeness[bin] += problem.fade[bin] * plain[bin] / strength * std::conj(own[bin]);
        }
    }
    const Pulse arrival = strongestPulse(likeness, problem.grid);
    const Spectrum timing = problem.grid.delay(arrival.timeS);
    for (Spectrum& own : wish)
        for (std::size_t bin = 0; bin < own.size(); ++bin)
            own[bin] *= arrival.sign * timing[bin];
    return wish;
}

BassTaps fitToWish(const DesignProblem& problem, const Wish& wish, const Progress& progress) {
    const SeatError error(problem, wish);
    std::vector<double> driveWeights;
    for (std::size_t bin = 0; bin < problem.grid.bins; ++bin)
        driveWeights.push_back(driveCost * problem.fade[bin] * problem.perOctave[bin] /
                               std::pow(problem.ceiling, 2));
    TapOptimizer optimizer(problem, driveWeights, error.curvature());

    double makeUp = 1;
    for (int round = 0; round < rounds; ++round) {
        if (round > 0) {
            const double wanted = makeUp * dbToGain(-problem.levelChangeDb(optimizer.drives()));
            makeUp = std::clamp(wanted, 1 / mostMakeUp, mostMakeUp);
            optimizer.allowForLevel(gainToDb(makeUp / wanted));
        }
        optimizer.minimize(
            [&](const auto& drives, auto& slopes) { return error(makeUp, drives, slopes); },
            stepsEachRound, progress.part(double(round) / rounds, double(round + 1) / rounds));
    }
    return optimizer.result();
}

} // namespace evenseat
