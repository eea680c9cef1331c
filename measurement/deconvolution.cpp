#include "measurement/deconvolution.h"

#include "core/base/parallel.h"
#include "measurement/mls.h"

#include <numeric>

namespace evenseat {
namespace {

constexpr double leadS = 0.05; // keeps the arrivals that come before the strongest

/// The sum of `count` stretches of a recording, each `frames` long and a period after the last.
std::vector<double> sumOfPeriods(const Samples& recording, std::size_t start, std::size_t period,
                                 int count, std::size_t frames) {
    std::vector<double> sum(frames);
    for (int index = 0; index < count && start < recording.size(); ++index, start += period) {
        const std::size_t present = std::min(frames, recording.size() - start);
        for (std::size_t frame = 0; frame < present; ++frame)
            sum[frame] += recording[start + frame];
    }
    return sum;
}

void removeMean(std::vector<double>& samples) {
    const double mean = std::reduce(samples.begin(), samples.end()) / double(samples.size());
    for (double& sample : samples)
        sample -= mean;
}

} // namespace

// A single period would match equally well a period early or late. A whole turn does not: out of
// step, one of its periods meets silence.
std::size_t findLatency(const Excitation& excitation, const Take& take, const Progress& progress) {
    const std::size_t period = excitation.period.size();
    const std::size_t turns = excitation.outputs.size();
    const std::size_t lags = std::size_t(maxLatencyS * excitation.rateHz) + period;
    const Correlator correlator(excitation.period, lags);

    std::vector<double> energy(lags);
    std::vector<std::vector<double>> matches(turns);
    for (std::size_t row = 0; row < take.recordings.size(); ++row) {
        progress.report(double(row) / double(take.recordings.size()));
        parallelFor(turns, [&](std::size_t turn) {
            matches[turn] = correlator.correlate(
                sumOfPeriods(take.recordings[row], excitation.turnStart(turn), period,
                             excitation.averagedPeriods + 1, correlator.frames()));
        });
        for (const std::vector<double>& match : matches)
            for (std::size_t lag = 0; lag < lags; ++lag)
                energy[lag] += match[lag] * match[lag];
    }
    return std::size_t(std::ranges::max_element(energy) - energy.begin());
}

std::vector<std::vector<Samples>> deconvolve(const Excitation& excitation, const Take& take,
                                             std::size_t latencyFrames, const Progress& progress) {
    const std::size_t period = excitation.period.size();
    const std::size_t turns = excitation.outputs.size();
    const std::size_t lead = std::min(std::size_t(leadS * excitation.rateHz), period / 8);
    const Correlator correlator(excitation.period, period);
    // An MLS has the same power, period + 1, at every frequency but 0 Hz.
    const double power = double(period + 1) * std::pow(excitation.period.front(), 2);
    const double scale = 1 / (power * excitation.averagedPeriods);

    std::vector responses(take.recordings.size(), std::vector<Samples>(turns));
    for (std::size_t row = 0; row < responses.size(); ++row) {
        progress.report(double(row) / double(responses.size()));
        parallelFor(turns, [&](std::size_t turn) {
            const std::size_t settled = excitation.turnStart(turn) + period + latencyFrames - lead;
            std::vector<double> heard = sumOfPeriods(take.recordings[row], settled, period,
                                                     excitation.averagedPeriods, period);
            removeMean(heard);
            // Twice over, so that the correlation is circular.
            heard.resize(2 * period);
            std::copy_n(heard.begin(), period, heard.begin() + std::ptrdiff_t(period));
            for (const double match : correlator.correlate(heard))
                responses[row][turn].push_back(float(scale * match));
        });
    }
    return responses;
}

} // namespace evenseat
