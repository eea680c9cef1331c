#include "core/playback/stage_response.h"

#include "core/signal/fft.h"
#include "dsp_target/engine/rate_stages.h"

namespace evenseat {
namespace {

std::vector<double> stageTaps(int stage) {
    if (stage == 0)
        return {dsp::guardTaps.begin(), dsp::guardTaps.end()};
    const auto side = dsp::halfBandSideTaps(stage);
    std::vector<double> taps(4 * side.size() - 1);
    const std::size_t centre = taps.size() / 2;
    taps[centre] = 0.5;
    for (std::size_t index = 0; index < side.size(); ++index)
        taps[centre - 2 * index - 1] = taps[centre + 2 * index + 1] = side[index];
    return taps;
}

} // namespace

Spectrum stageResponse(const FrequencyGrid& grid, int rateHz) {
    const double lowRateHz = dsp::lowRateHzFor(rateHz);
    const FrequencyGrid passed{grid.stepHz, grid.binFrom(lowRateHz / 2)};
    Spectrum response(passed.bins, 1);
    for (int stage = 0; stage < dsp::halvingsFor(rateHz); ++stage) {
        const Spectrum oneSample = passed.delay(1 / (lowRateHz * (2 << stage)));
        const std::vector<double> taps = stageTaps(stage);
        Spectrum sum(passed.bins);
        for (auto tap = taps.rbegin(); tap != taps.rend(); ++tap)
            for (std::size_t bin = 0; bin < passed.bins; ++bin)
                sum[bin] = sum[bin] * oneSample[bin] + *tap;
        for (std::size_t bin = 0; bin < passed.bins; ++bin)
            response[bin] *= sum[bin] * sum[bin];
    }
    response.resize(grid.bins);
    return response;
}

std::vector<double> stageImpulseResponse(int rateHz) {
    std::vector<double> oneWay = stageTaps(0);
    for (int stage = 1; stage < dsp::halvingsFor(rateHz); ++stage) {
        std::vector<double> spread(2 * oneWay.size() - 1);
        for (std::size_t index = 0; index < oneWay.size(); ++index)
            spread[2 * index] = oneWay[index];
        oneWay = convolve(spread, stageTaps(stage));
    }
    return convolve(oneWay, oneWay);
}

int halfBandDelayFrames(int rateHz) {
    const int halvings = dsp::halvingsFor(rateHz);
    int frames = 0;
    for (int stage = 1; stage < halvings; ++stage)
        frames += int(stageTaps(stage).size() - 1) << (halvings - 1 - stage);
    return frames;
}

} // namespace evenseat
