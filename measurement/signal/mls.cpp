#include "measurement/signal/mls.h"

#include "measurement/take_settings.h"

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

} // namespace evenseat
