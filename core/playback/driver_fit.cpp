#include "core/playback/driver_fit.h"

#include "core/signal/fft.h"
#include "core/signal/frequency_grid.h"

namespace evenseat {

FittedDrivers fitDrivers(const Filters& filters, int rateHz) {
    const int delayFrames = int(std::lround(filters.driverDelayS * rateHz));
    if (filters.drivers.empty() || rateHz == Filters::driverRateHz)
        return {filters.drivers, delayFrames};

    const double ratio = rateHz / Filters::driverRateHz;
    const int ringing = int(32 * std::max(1.0, ratio));
    FittedDrivers fitted{.delayFrames = std::max(delayFrames, ringing)};
    const int length = int(std::ceil(double(filters.drivers.front().size()) * ratio)) +
                       fitted.delayFrames - delayFrames + ringing;

    constexpr double stepHz =
        5; // divides every usual rate, and its period holds the longest filter
    const double topHz = std::min<double>(rateHz, Filters::driverRateHz) / 2;
    const FrequencyGrid grid{stepHz, std::size_t(topHz / stepHz)};
    const Spectrum advance = grid.delay(-filters.driverDelayS);
    const Spectrum delay = grid.delay(double(fitted.delayFrames) / rateHz);
    for (const Samples& stored : filters.drivers) {
        // Only the difference from a plain delay is carried over, so that one stays an impulse.
        Spectrum change = grid.spectrumOf(stored, Filters::driverRateHz);
        for (std::size_t bin = 0; bin < grid.bins; ++bin) {
            const double kept =
                0.5 - 0.5 * std::cos(pi * std::min(1.0, 10 * (1 - grid.hz(bin) / topHz)));
            change[bin] = (change[bin] * advance[bin] - 1.0) * kept * delay[bin];
        }
        std::vector<double> taps = RealFft(grid.fftSize(rateHz)).inverse(change);
        taps[fitted.delayFrames] += 1;
        fitted.taps.emplace_back(taps.begin(), taps.begin() + length);
    }
    return fitted;
}

} // namespace evenseat
