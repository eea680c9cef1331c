#include "measurement/response/calibration.h"

namespace evenseat {

Spectrum calibrationCorrection(const LevelCurve& microphone, const RealFft& fft, double rateHz) {
    Spectrum logGain(fft.bins());
    for (std::size_t bin = 0; bin < logGain.size(); ++bin) {
        const double hz = std::max(double(bin), 0.5) * rateHz / double(fft.size());
        logGain[bin] = std::log(dbToGain(-microphone.dbAt(hz)));
    }
    // Folding the cepstrum onto positive times gives the minimum phase.
    std::vector<double> cepstrum = fft.inverse(logGain);
    cepstrum.resize(fft.bins());
    for (std::size_t index = 1; index + 1 < cepstrum.size(); ++index)
        cepstrum[index] *= 2;
    Spectrum correction = fft.forward(cepstrum);
    for (Complex& value : correction)
        value = std::exp(value);
    return correction;
}

} // namespace evenseat
