#pragma once

#include "core/model/measurement.h"
#include "core/signal/fft.h"
#include "measurement/analyzer/band_spectrum.h"

#include <deque>

namespace evenseat {

inline constexpr int spectraPerSecond = 4;

/// The length of the analyzer's FFT and of its noise's period: one second, in whole hops.
inline std::size_t analyzerPeriodFrames(double rateHz) {
    return spectraPerSecond * std::size_t(std::lround(rateHz / spectraPerSecond));
}

/// Turns a microphone's samples into a spectrum at each hop, which is a quarter of a period.
///
/// A spectrum is the mean of four Hann-windowed blocks, a hop apart. The window suits any sound and
/// any clock. Over four hops its cross terms cancel, so periodic noise reads without scatter.
class SpectrumStream {
public:
    /// The microphone's own response is taken off every spectrum.
    SpectrumStream(double rateHz, Band range, const LevelCurve& microphone);

    std::size_t hopFrames() const { return fft_.size() / spectraPerSecond; }

    /// Takes the next hopFrames(). Gives a spectrum from the seventh hop on.
    std::optional<BandSpectrum> next(std::span<const float> hop);

    /// Of the latest block alone, which is there from the fourth hop on.
    const BandSpectrum& latestBlock() const { return blocks_.back(); }

    /// Forgets all earlier samples.
    void restart();

private:
    BandSpectrum spectrumOfBlock() const;

    RealFft fft_;
    double stepHz_;
    Band range_;
    std::vector<double> window_;
    std::vector<double> binWeights_;
    Samples samples_;
    std::deque<BandSpectrum> blocks_;
};

} // namespace evenseat
