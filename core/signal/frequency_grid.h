#pragma once

#include "core/base/units.h"

#include <span>

namespace evenseat {

/// Evenly spaced frequencies from 0 Hz.
struct FrequencyGrid {
    double stepHz = 1;
    std::size_t bins = 0;

    double hz(std::size_t bin) const { return double(bin) * stepHz; }

    /// The first bin at or above `hz`; `bins` if there is none.
    std::size_t binFrom(double hz) const {
        return std::min(bins, std::size_t(std::max(0.0, std::ceil(hz / stepHz - 1e-9))));
    }

    /// The transform length that has this spacing at `rateHz`.
    std::size_t fftSize(double rateHz) const { return std::size_t(std::lround(rateHz / stepHz)); }

    /// The spectrum of samples at `rateHz`; zero above their Nyquist frequency.
    Spectrum spectrumOf(std::span<const float> samples, double rateHz) const;

    Spectrum delay(double delayS) const;
};

/// Eighths of a hertz up to 1 kHz: fine enough for the sharpest peak of a condition number.
inline constexpr FrequencyGrid fineGrid{0.125, 8001};

/// From the band's bottom to its top, both included.
std::vector<double> logSpacedHz(Band band, double pointsPerOctave);

} // namespace evenseat
