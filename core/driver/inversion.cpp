#include "core/driver/solvers.h"

#include <numeric>

namespace evenseat {
namespace {

/// Two halves of Hann windows that meet at the delay.
double windowAt(int tap, int delay, int taps) {
    const int reach = tap < delay ? delay + 1 : taps - delay;
    return 0.5 + 0.5 * std::cos(pi * (tap - delay) / reach);
}

DriverSolution rotatedAndWindowed(const std::vector<double>& inverse, int delay, int taps) {
    DriverSolution solution{std::vector<double>(taps), delay};
    for (int tap = 0; tap < taps; ++tap)
        solution.taps[tap] = periodicAt(inverse, tap - delay) * windowAt(tap, delay, taps);
    return solution;
}

} // namespace

DriverSolution solveByInversion(const DriverProblem& problem, const Progress& /*progress*/) {
    Spectrum spectrum = problem.response;
    for (Complex& bin : spectrum)
        bin = 1.0 / bin;
    const std::vector<double> inverse = problem.fft.inverse(spectrum);
    const double energy = std::inner_product(inverse.begin(), inverse.end(), inverse.begin(), 0.0);
    const auto lostShare = [&](int delay) {
        const std::vector<double> kept = rotatedAndWindowed(inverse, delay, problem.taps).taps;
        double lost = energy;
        for (int tap = 0; tap < problem.taps; ++tap)
            lost += kept[tap] * (kept[tap] - 2 * periodicAt(inverse, tap - delay));
        return lost / energy;
    };
    return rotatedAndWindowed(inverse, chooseDelay(problem, lostShare), problem.taps);
}

DriverSolution solveByMinimumPhase(const DriverProblem& problem, const Progress& /*progress*/) {
    Spectrum spectrum = problem.response;
    for (Complex& bin : spectrum)
        bin = std::log(std::abs(bin));
    // Folding the real cepstrum onto positive time gives that of the minimum-phase part.
    std::vector<double> cepstrum = problem.fft.inverse(spectrum);
    for (std::size_t time = 1; time < cepstrum.size() / 2; ++time) {
        cepstrum[time] *= 2;
        cepstrum[cepstrum.size() - time] = 0;
    }
    spectrum = problem.fft.forward(cepstrum);
    for (Complex& bin : spectrum)
        bin = std::exp(-bin);
    return rotatedAndWindowed(problem.fft.inverse(spectrum), problem.delayFrames.value_or(0),
                              problem.taps);
}

} // namespace evenseat
