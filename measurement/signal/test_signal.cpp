#include "measurement/signal/test_signal.h"

#include "measurement/signal/mls.h"

namespace evenseat {
namespace {

constexpr double topOfRate = 0.475;    // what resampling leaves exact
constexpr double shelfGain = 0.063;    // -24 dB: an MLS far from its weighting band
constexpr double lowestJudgedHz = 40;  // few speakers reach lower, and rumble is loudest there
constexpr double halfRecoveredAt = .1; // of the signal's strength, as it fades at the band's ends

double edgeGain(double hz, Band band) {
    return smoothStep(3 * std::log2(hz / band.lowHz)) * smoothStep(6 * std::log2(band.highHz / hz));
}

double weightingGain(double hz, Band weighting) {
    const double inside = std::min({1.0, hz / weighting.lowHz, weighting.highHz / hz});
    return std::max(inside * inside, shelfGain);
}

Band judgedPart(Band band, Band weighting) {
    const Band shared{std::max({band.lowHz, weighting.lowHz, lowestJudgedHz}),
                      std::min(band.highHz, weighting.highHz)};
    return shared.highHz >= 1.5 * shared.lowHz ? shared : band;
}

} // namespace

Band playableBand(Band speakerBand, double rateHz) {
    return {std::max(speakerBand.lowHz, fullRange.lowHz),
            std::min({speakerBand.highHz, fullRange.highHz, topOfRate * rateHz})};
}

// Both signals are built harmonic by harmonic, so they repeat seamlessly and keep to the band.
TestSignal makeTestSignal(const TakeSettings& settings, Band speakerBand, int order,
                          double rateHz) {
    const Band band = playableBand(speakerBand, rateHz);
    TestSignal signal{band, judgedPart(band, settings.weighting)};
    const auto frames = double((std::size_t(1) << order) - 1);
    const bool sweep = settings.signal == SignalKind::Sweep;
    if (sweep) {
        // A slower sweep would spread its distortion over the response.
        signal.sweepFrames = frames * std::min(0.2, 0.95 / std::log(band.highHz / band.lowHz));
        signal.harmonics.resize(std::size_t(1) << (order - 1));
    } else {
        const Samples sequence = maximumLengthSequence(order);
        signal.harmonics = harmonicsOf(std::vector<double>(sequence.begin(), sequence.end()));
    }

    signal.harmonics[0] = 0;
    signal.inverse.resize(signal.harmonics.size());
    for (std::size_t bin = 1; bin < signal.harmonics.size(); ++bin) {
        const double hz = double(bin) * rateHz / frames;
        Complex& harmonic = signal.harmonics[bin];
        if (sweep)
            harmonic = delayResponse(double(bin) / frames,
                                     signal.sweepFrames * (std::log(hz / band.lowHz) - 1)) /
                       std::sqrt(hz);
        else
            harmonic *= weightingGain(hz, settings.weighting);
        const double edge = edgeGain(hz, band);
        const double softening = halfRecoveredAt * halfRecoveredAt;
        signal.inverse[bin] = edge * (1 + softening) / (edge * edge + softening) / harmonic;
        harmonic *= edge;
    }

    signal.period = periodFrom(signal.harmonics);
    const auto [least, most] = std::ranges::minmax(signal.period);
    const double gain = dbToGain(settings.levelDb) / std::max(most, -least);
    for (double& sample : signal.period)
        sample *= gain;
    for (std::size_t bin = 0; bin < signal.harmonics.size(); ++bin) {
        signal.harmonics[bin] *= gain;
        signal.inverse[bin] /= gain;
    }
    return signal;
}

CircularFilter deconvolver(const TestSignal& signal, double advanceFrames) {
    Spectrum inverse = signal.inverse;
    for (std::size_t bin = 0; bin < inverse.size(); ++bin)
        inverse[bin] *= delayResponse(double(bin) / double(signal.period.size()), -advanceFrames);
    return CircularFilter(periodFrom(inverse));
}

} // namespace evenseat
