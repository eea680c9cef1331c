#include "measurement/response/calibration.h"

#include "core/signal/minimum_phase.h"

namespace evenseat {

Spectrum calibrationCorrection(const LevelCurve& microphone, const RealFft& fft, double rateHz) {
    std::vector<double> gains(fft.bins());
    for (std::size_t bin = 0; bin < gains.size(); ++bin)
        gains[bin] =
            dbToGain(-microphone.dbAt(std::max(double(bin), 0.5) * rateHz / double(fft.size())));
    return minimumPhase(gains, fft);
}

} // namespace evenseat
