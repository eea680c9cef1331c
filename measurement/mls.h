#pragma once

#include "core/model/measurement.h"
#include "core/signal/fft.h"

#include <span>

namespace evenseat {

/// One period, 2^order - 1 samples of +1 and -1. Orders run from minMlsOrder to maxMlsOrder.
Samples maximumLengthSequence(int order);

/// Slides one period of a test signal along recordings.
class Correlator {
public:
    Correlator(std::span<const float> period, std::size_t lags);

    /// How much of a recording the lags cover.
    std::size_t frames() const { return frames_; }

    /// For each lag, the sum over n of period[n] * recording[n + lag].
    std::vector<double> correlate(std::span<const double> recording) const;

private:
    std::size_t lags_;
    std::size_t frames_;
    RealFft fft_;
    Spectrum period_;
};

} // namespace evenseat
