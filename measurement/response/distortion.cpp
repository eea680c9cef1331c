#include "measurement/response/distortion.h"

#include "core/signal/octave_smoother.h"

namespace evenseat {
namespace {

constexpr double aheadShare = 0.2; // of a window that lies before its arrival
constexpr double clearOfNoise = 4;

/// `frames` of the period with soft ends, from shortly before `arrival`.
Spectrum windowed(std::span<const double> period, double arrival, double frames,
                  const RealFft& fft) {
    const auto first = std::size_t(arrival - aheadShare * frames + double(2 * period.size()));
    std::vector<double> part(std::size_t(frames), 0.0);
    for (std::size_t frame = 0; frame < part.size(); ++frame)
        part[frame] = period[(first + frame) % period.size()] *
                      smoothStep(double(std::min(frame, part.size() - frame)) / (0.15 * frames));
    return fft.forward(part);
}

double totalPower(const std::vector<double>& levelsDb) {
    double power = 0;
    for (const double db : levelsDb)
        power += dbToGain(2 * db);
    return power;
}

} // namespace

std::vector<Harmonic> distortionOf(std::span<const double> response, const TestSignal& sweep,
                                   double rateHz) {
    const std::vector<double> judged = bandPassed(response, sweep.judgedBand, rateHz);
    const auto strength = [](double sample) { return std::abs(sample); };
    const auto arrival = double(std::ranges::max_element(judged, {}, strength) - judged.begin());
    const RealFft fft(response.size() / 4);
    const FrequencyGrid grid{rateHz / double(fft.size()), fft.bins()};

    std::vector<Harmonic> harmonics;
    for (int order = 2; order <= highestHarmonic; ++order) {
        const Band band{sweep.judgedBand.lowHz,
                        std::min(sweep.judgedBand.highHz, 0.85 * sweep.band.highHz / order)};
        if (band.highHz <= band.lowHz)
            break;
        // The fundamental gets as short a window, so that both lose as much of their decay.
        const double frames =
            0.85 * (sweep.harmonicLeadFrames(order) - sweep.harmonicLeadFrames(order - 1));
        Harmonic harmonic{.order = order, .curve = {logSpacedHz(band, 3)}};
        const auto levelsDb = [&](double leadFrames, int multiple) {
            std::vector<double> centresHz = harmonic.curve.hz;
            for (double& hz : centresHz)
                hz *= multiple;
            return OctaveSmoother(grid, centresHz, 1.0 / 3)
                .levelsDb(windowed(response, arrival - leadFrames, frames, fft));
        };
        const std::vector<double> fundamental = levelsDb(0, 1);
        const std::vector<double> own = levelsDb(sweep.harmonicLeadFrames(order), order);
        const std::vector<double> noise =
            levelsDb(sweep.harmonicLeadFrames(2 * highestHarmonic) + frames, order);
        for (std::size_t index = 0; index < own.size(); ++index)
            harmonic.curve.db.push_back(own[index] - fundamental[index]);
        harmonic.levelDb = powerToDb(totalPower(own) / totalPower(fundamental));
        harmonic.inNoise = totalPower(own) < clearOfNoise * totalPower(noise);
        harmonics.push_back(std::move(harmonic));
    }
    return harmonics;
}

} // namespace evenseat
