#include "core/playback/parametric_playback.h"

#include "core/base/error.h"

namespace evenseat {
namespace {

constexpr int lowestRateHz = 16000;
constexpr double silence = 1e-30;
constexpr double tailDb = 100;
constexpr double longestTailS = 5; // only a stored band that no design would choose rings longer

double ringingS(const PeakingBand& band) {
    const double poleQ = band.q * dbToGain(band.gainDb / 2);
    // Below a Q of one half the poles are real, and the slower one counts.
    const double slowness = std::max(poleQ, 0.5 / poleQ);
    return std::log(dbToGain(tailDb)) * slowness / (pi * band.hz);
}

double signedGain(const ParametricChannel& channel) {
    return (channel.inverted ? -1 : 1) * dbToGain(channel.gainDb);
}

} // namespace

Biquad biquadOf(const PeakingBand& band, int rateHz) {
    const double centre = 2 * pi * band.hz / rateHz;
    const double width = std::sin(centre) / (2 * band.q);
    const double halfGain = dbToGain(band.gainDb / 2);
    const double a0 = 1 + width / halfGain;
    return {.b0 = (1 + width * halfGain) / a0,
            .b1 = -2 * std::cos(centre) / a0,
            .b2 = (1 - width * halfGain) / a0,
            .a1 = -2 * std::cos(centre) / a0,
            .a2 = (1 - width / halfGain) / a0};
}

Spectrum responseOf(const ParametricChannel& channel, int rateHz, const FrequencyGrid& grid) {
    Spectrum response = grid.delay(channel.delayMs / 1000);
    const double gain = signedGain(channel);
    for (Complex& bin : response)
        bin *= gain;
    const Spectrum sampleDelay = grid.delay(1.0 / rateHz);
    for (const PeakingBand& band : channel.bands) {
        const auto [b0, b1, b2, a1, a2] = biquadOf(band, rateHz);
        for (std::size_t bin = 0; bin < grid.bins; ++bin) {
            const Complex z = sampleDelay[bin];
            response[bin] *= (b0 + z * (b1 + z * b2)) / (1.0 + z * (a1 + z * a2));
        }
    }
    return response;
}

ParametricRenderer::ParametricRenderer(const Filters& filters, int rateHz) {
    if (rateHz < lowestRateHz || rateHz > maxRateHz)
        throw Error("Filters cannot be made for " + std::to_string(rateHz) + " Hz.",
                    "Use " + std::to_string(lowestRateHz) + " to " + numberText(maxRateHz) +
                        " Hz.");
    for (int speaker = 0; speaker < filters.outputs(); ++speaker) {
        const ParametricChannel& channel = filters.parametric.value().channels[speaker];
        Output& output = outputs_.emplace_back();
        for (const FilterPath& path : filters.paths[speaker])
            output.inputGains.push_back(path.direct * signedGain(channel));
        output.waiting.resize(std::size_t(std::lround(channel.delayMs / 1000 * rateHz)));
        double tailS = 0;
        for (const PeakingBand& band : channel.bands) {
            output.sections.push_back({biquadOf(band, rateHz), silence});
            tailS = std::clamp(ringingS(band), tailS, longestTailS);
        }
        tailFrames_ = std::max(tailFrames_, int(output.waiting.size()) + int(tailS * rateHz));
    }
}

Samples ParametricRenderer::render(std::span<const float> interleaved, int channels) {
    const std::size_t frames = interleaved.size() / channels;
    Samples played(frames * outputs_.size());
    for (std::size_t speaker = 0; speaker < outputs_.size(); ++speaker) {
        Output& output = outputs_[speaker];
        for (std::size_t frame = 0; frame < frames; ++frame) {
            double sample = 0;
            for (int input = 0; input < std::ssize(output.inputGains); ++input)
                sample += output.inputGains[input] *
                          interleaved[frame * channels + std::min(input, channels - 1)];
            for (RunningBiquad& section : output.sections)
                sample = section(sample);
            output.waiting.push_back(float(sample));
        }
        for (std::size_t frame = 0; frame < frames; ++frame)
            played[frame * outputs_.size() + speaker] = output.waiting[frame];
        output.waiting.erase(output.waiting.begin(),
                             output.waiting.begin() + std::ptrdiff_t(frames));
    }
    return played;
}

Samples ParametricRenderer::renderTail() {
    return render(Samples(tailFrames_), 1);
}

} // namespace evenseat
