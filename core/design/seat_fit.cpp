#include "core/design/seat_fit.h"

#include "core/design/bin_matrices.h"
#include "core/signal/arrival.h"

namespace evenseat {
namespace {

constexpr int rounds = 10;
constexpr int stepsEachRound = 6;
constexpr double driveCost =
    0.02; // of all speakers at the boost limit, against missing the wish wholly
constexpr double outsideCost = 1; // of a change outside the band, on the same scale
constexpr double tapCost = 1e-3;  // keeps the taps small where the engine's stages hide them
constexpr double headroom = 0.97; // aims a little under the limit, which it nears from above
constexpr double mostMakeUp =
    1.6; // past this, asking for more only flattens filters against the limit

class SeatFit {
public:
    SeatFit(const DesignProblem& problem, const Wish& wish)
        : problem_(problem), gram_(roomGram(problem)),
          reach_(problem.speakers(), Spectrum(problem.grid.bins)),
          limitCosts_(problem.speakers(), std::vector<double>(problem.grid.bins)),
          taps_(problem.speakers() * problem.taps) {
        for (std::size_t speaker = 0; speaker < problem.speakers(); ++speaker)
            for (std::size_t position = 0; position < problem.positions(); ++position)
                for (std::size_t bin = 0; bin < problem.grid.bins; ++bin)
                    reach_[speaker][bin] += std::conj(problem.room[position][speaker][bin]) *
                                            wish[position][bin] / double(problem.positions());
    }

    void solve(int steps) {
        const std::size_t speakers = problem_.speakers();
        BinMatrices cost(speakers, problem_.grid.bins);
        std::vector<Spectrum> pull(speakers, Spectrum(problem_.grid.bins));
        for (std::size_t row = 0; row < speakers; ++row) {
            for (std::size_t bin = 0; bin < problem_.grid.bins; ++bin) {
                const double fade = problem_.fade[bin];
                const double weight = problem_.perOctave[bin];
                const double through = std::norm(problem_.stages[bin]);
                const double penalty = fade * leastPenalty() + limitCosts_[row][bin];
                Complex atRest = penalty;
                for (std::size_t column = 0; column < speakers; ++column) {
                    cost(row, column)[bin] = weight * through * fade * gram_(row, column)[bin];
                    atRest += fade * gram_(row, column)[bin];
                }
                const double outside =
                    outsideCost * (1 - fade) * (1 - fade) + tapCost * (1 - std::min(through, 1.0));
                cost(row, row)[bin] += weight * (through * penalty + outside / double(speakers));
                pull[row][bin] =
                    weight * std::conj(problem_.stages[bin]) *
                    (fade * makeUp_ * reach_[row][bin] - atRest * problem_.untouched[bin]);
            }
        }
        solveForTaps(cost, pull, problem_.fft, steps, taps_);
    }

    /// Sets the level and the penalties for the next solution from how this one came out.
    void adjust() {
        std::vector<Spectrum> drives;
        for (const std::vector<double>& taps : result().speakers)
            drives.push_back(problem_.driveOf(taps));
        const double level = dbToGain(problem_.levelChangeDb(drives));
        const double raise = std::clamp(makeUp_ / level, 1 / mostMakeUp, mostMakeUp) / makeUp_;
        makeUp_ *= raise;

        const double allowed = headroom * problem_.ceiling * std::min(1.0, level * raise);
        for (std::size_t speaker = 0; speaker < drives.size(); ++speaker) {
            for (std::size_t bin = 0; bin < problem_.grid.bins; ++bin) {
                const double fade = problem_.fade[bin];
                const double excess = std::sqrt(std::norm(drives[speaker][bin])) *
                                      (1 + fade * (raise - 1)) / std::max(allowed, 1.02 - fade);
                // The penalty at which this speaker's gain here would start to give way.
                const double stiffness =
                    leastPenalty() + 0.1 * fade * gram_(speaker, speaker)[bin].real() +
                    outsideCost * (1 - fade) * (1 - fade) / double(drives.size());
                double& cost = limitCosts_[speaker][bin];
                cost = std::max(0.0, (cost + stiffness) * std::pow(excess, excess > 1 ? 2 : 0.5) -
                                         stiffness);
            }
        }
    }

    BassTaps result() const {
        BassTaps result;
        for (auto first = taps_.begin(); first != taps_.end();
             first += std::ptrdiff_t(problem_.taps))
            result.speakers.emplace_back(first, first + std::ptrdiff_t(problem_.taps));
        return result;
    }

private:
    double leastPenalty() const {
        return driveCost / (problem_.ceiling * problem_.ceiling * double(problem_.speakers()));
    }

    const DesignProblem& problem_;
    BinMatrices gram_;
    std::vector<Spectrum> reach_; ///< room^H wish
    std::vector<std::vector<double>> limitCosts_;
    double makeUp_ = 1;
    std::vector<double> taps_;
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
    SeatFit fit(problem, wish);
    fit.solve(2 * stepsEachRound);
    for (int round = 1; round < rounds; ++round) {
        progress.report(double(round) / rounds);
        fit.adjust();
        fit.solve(stepsEachRound);
    }
    return fit.result();
}

} // namespace evenseat
