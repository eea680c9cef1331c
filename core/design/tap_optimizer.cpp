#include "core/design/tap_optimizer.h"

#include "core/base/parallel.h"
#include "core/numeric/lbfgs.h"

#include <numeric>

namespace evenseat {
namespace {

constexpr double outsideCost = 1;   // of a change as large as the signal
constexpr double hiddenCost = 1e-3; // keeps the taps small where the engine's stages hide them
constexpr double overCost = 15;     // of twice the limit
constexpr double headroom = 0.95;   // a penalty is passed a little, so it starts under the limit

} // namespace

TapOptimizer::TapOptimizer(const DesignProblem& problem, std::vector<double> driveWeights,
                           const BinMatrices& curvature)
    : problem_(problem), driveWeights_(std::move(driveWeights)), ceiling_(problem.ceiling),
      preconditioner_(curvature), taps_(problem.speakers() * problem.taps) {
    const std::size_t speakers = problem.speakers();
    for (std::size_t speaker = 0; speaker < speakers; ++speaker)
        limits_.push_back(problem.limits.on(problem.grid, speaker));

    for (std::size_t bin = 0; bin < problem.grid.bins; ++bin) {
        const double weight = problem.perOctave[bin];
        const double through = std::norm(problem.stages[bin]) + 1e-30;
        const double outside = 1 - problem.fade[bin];
        const double change =
            outsideCost * outside * outside + hiddenCost * std::max(0.0, 1 / through - 1);
        changeWeights_.push_back(weight * change / double(speakers));
        driveWeights_[bin] /= double(speakers);
        for (std::size_t row = 0; row < speakers; ++row) {
            // The limit is stiff, but binds in few bins.
            constexpr double bindingShare = 0.02;
            const double limit = bindingShare * overCost * weight / std::pow(limits_[row][bin], 2) /
                                 double(speakers);
            preconditioner_(row, row)[bin] += driveWeights_[bin] + changeWeights_[bin] + limit;
            for (std::size_t column = 0; column < speakers; ++column)
                preconditioner_(row, column)[bin] *= through;
        }
    }
    preconditioner_ = preconditioner_.inverse();
}

std::vector<Spectrum> TapOptimizer::drivesOf(const std::vector<double>& taps) const {
    std::vector<Spectrum> drives(problem_.speakers());
    parallelFor(drives.size(), [&](std::size_t speaker) {
        drives[speaker] =
            problem_.driveOf(std::span(taps).subspan(speaker * problem_.taps, problem_.taps));
    });
    return drives;
}

double TapOptimizer::addSharedCosts(std::size_t speaker, const Spectrum& drive,
                                    Spectrum& slope) const {
    double cost = 0;
    for (std::size_t bin = 0; bin < drive.size(); ++bin) {
        const double power = std::norm(drive[bin]);
        const Complex change = drive[bin] - problem_.untouched[bin];
        cost += driveWeights_[bin] * power + changeWeights_[bin] * std::norm(change);
        slope[bin] += 2 * driveWeights_[bin] * drive[bin] + 2 * changeWeights_[bin] * change;

        // Outside the band a gain of 1 must always do.
        const double limit =
            std::max(headroom * std::min(ceiling_, limits_[speaker][bin]), 1 - problem_.fade[bin]);
        if (power > limit * limit) {
            const double gain = std::sqrt(power);
            const double weight =
                overCost * problem_.perOctave[bin] / (limit * limit * double(problem_.speakers()));
            cost += weight * (gain - limit) * (gain - limit);
            slope[bin] += 2 * weight * (1 - limit / gain) * drive[bin];
        }
    }
    return cost;
}

double TapOptimizer::minimize(const DriveCost& cost, int steps, const Progress& progress) {
    const auto objective = [&](const std::vector<double>& taps, std::vector<double>& gradient) {
        const std::vector<Spectrum> drives = drivesOf(taps);
        std::vector<Spectrum> slopes(drives.size(), Spectrum(problem_.grid.bins));
        const double own = cost(drives, slopes);
        std::vector<double> shared(drives.size());
        parallelFor(drives.size(), [&](std::size_t speaker) {
            Spectrum& slope = slopes[speaker];
            shared[speaker] = addSharedCosts(speaker, drives[speaker], slope);
            for (std::size_t bin = 0; bin < slope.size(); ++bin)
                slope[bin] *= std::conj(problem_.stages[bin]) * (double(problem_.fft.size()) / 2);
            slope[0] *= 2; // the inverse transform counts every other bin twice
            std::copy_n(problem_.fft.inverse(slope).begin(), problem_.taps,
                        &gradient[speaker * problem_.taps]);
        });
        return std::accumulate(shared.begin(), shared.end(), own);
    };
    const auto precondition = [&](std::vector<double>& values) {
        values = preconditioner_.applyToTaps(values, problem_.fft);
    };
    return evenseat::minimize(
        objective, taps_,
        {.maxSteps = steps, .tolerance = 1e-7, .precondition = precondition, .progress = progress});
}

void TapOptimizer::allowForLevel(double levelChangeDb) {
    ceiling_ = problem_.ceiling * dbToGain(std::min(0.0, levelChangeDb));
}

BassTaps TapOptimizer::result() const {
    BassTaps result;
    for (auto first = taps_.begin(); first != taps_.end(); first += std::ptrdiff_t(problem_.taps))
        result.speakers.emplace_back(first, first + std::ptrdiff_t(problem_.taps));
    return result;
}

} // namespace evenseat
