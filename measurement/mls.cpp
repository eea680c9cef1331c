#include "measurement/mls.h"

#include "measurement/measure_settings.h"

#include <array>
#include <cstdint>

namespace evenseat {
namespace {

/// The feedback masks of Galois shift registers that pass through every state but zero.
constexpr std::array<std::uint32_t, maxMlsOrder - minMlsOrder + 1> feedbackMasks = {
    0xE08, 0x1C80, 0x3802, 0x6000, 0xD008, 0x12000, 0x20400, 0x72000, 0x90000};

} // namespace

Samples maximumLengthSequence(int order) {
    const std::uint32_t mask = feedbackMasks.at(order - minMlsOrder);
    Samples sequence((std::size_t(1) << order) - 1);
    std::uint32_t state = 1;
    for (float& sample : sequence) {
        const bool bit = state & 1;
        sample = bit ? -1 : 1;
        state = (state >> 1) ^ (bit ? mask : 0);
    }
    return sequence;
}

Correlator::Correlator(std::span<const float> period, std::size_t lags)
    : lags_(lags), frames_(period.size() + lags - 1), fft_(quickFftSize(frames_)),
      period_(fft_.forward(period)) {}

std::vector<double> Correlator::correlate(std::span<const double> recording) const {
    Spectrum product = fft_.forward(recording.first(std::min(frames_, recording.size())));
    for (std::size_t bin = 0; bin < product.size(); ++bin)
        product[bin] *= std::conj(period_[bin]);
    std::vector<double> correlation = fft_.inverse(product);
    correlation.resize(lags_);
    return correlation;
}

} // namespace evenseat
