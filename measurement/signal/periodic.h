#pragma once

#include "core/signal/fft.h"

namespace evenseat {

// Arithmetic on one period of a repeating signal. Periods have odd lengths, which no FFT suits.

/// The plain Fourier sum at each harmonic of the period, from 0 Hz to below the Nyquist frequency.
Spectrum harmonicsOf(std::span<const double> period);

/// Undoes harmonicsOf().
std::vector<double> periodFrom(const Spectrum& harmonics);

/// Circular convolution with one kernel. Any thread may use it.
class CircularFilter {
public:
    explicit CircularFilter(std::span<const double> kernel);

    std::vector<double> apply(std::span<const double> period) const;

private:
    RealFft fft_;
    Spectrum kernel_;
};

/// Rises smoothly from 0 at `fraction` 0 to 1 at 1, and holds those values beyond.
inline double smoothStep(double fraction) {
    return fraction >= 1 ? 1 : fraction <= 0 ? 0 : 0.5 - 0.5 * std::cos(pi * fraction);
}

/// A period through second-order filters at both ends of the band, as if it had always repeated.
std::vector<double> bandPassed(std::span<const double> period, Band band, double rateHz);

} // namespace evenseat
