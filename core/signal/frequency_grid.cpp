#include "core/signal/frequency_grid.h"

#include "core/signal/fft.h"

namespace evenseat {

Spectrum FrequencyGrid::spectrumOf(std::span<const float> samples, double rateHz) const {
    Spectrum spectrum = RealFft(fftSize(rateHz)).forward(samples);
    spectrum.resize(bins);
    return spectrum;
}

Spectrum FrequencyGrid::delay(double delayS) const {
    Spectrum spectrum(bins);
    const Complex turn = delayResponse(stepHz, delayS);
    Complex value = 1;
    for (Complex& bin : spectrum) {
        bin = value;
        value *= turn;
    }
    return spectrum;
}

std::vector<double> logSpacedHz(Band band, double pointsPerOctave) {
    const int steps = std::max(1, int(std::lround(pointsPerOctave * band.octaves())));
    std::vector<double> hz(steps + 1, band.highHz);
    for (int step = 0; step < steps; ++step)
        hz[step] = band.lowHz * std::exp2(band.octaves() * step / steps);
    return hz;
}

} // namespace evenseat
