#include "measurement/take_checks.h"

#include "core/base/error.h"
#include "measurement/excitation.h"
#include "measurement/levels.h"

#include <algorithm>
#include <cmath>

namespace evenseat {
namespace {

constexpr float clippingPeak = 0.99F; // just under the largest sample of any converter

std::string inputText(int input) {
    return "Input " + std::to_string(input);
}

/// Noise is spread evenly over a period, while a response gathers in one stretch of it.
bool risesAboveNoise(std::span<const float> response) {
    constexpr std::size_t stretches = 8;
    constexpr double leastEnergyRatio = 4;
    const std::size_t length = response.size() / stretches;
    std::vector<double> energies;
    for (std::size_t index = 0; index < stretches; ++index)
        energies.push_back(energyOf(response.subspan(index * length, length)));
    const auto [least, most] = std::ranges::minmax(energies);
    return most > leastEnergyRatio * least;
}

} // namespace

void checkStream(const StreamState& state, const std::vector<int>& inputs) {
    if (!state.dropouts.empty()) {
        std::string kinds;
        for (const std::string& kind : state.dropouts)
            kinds += (kinds.empty() ? "" : ", ") + kind;
        throw Error("The audio stream had a dropout (" + kinds + ").",
                    "Close other programs, or choose a lower sample rate, and measure again.");
    }
    for (std::size_t index = 0; index < state.inputPeaks.size(); ++index)
        if (state.inputPeaks[index] >= clippingPeak)
            throw Error(inputText(inputs[index]) + " is clipping.",
                        "Lower the level or the microphone's gain, and measure again.");
}

void checkTake(const Take& take) {
    StreamState whole{.fractionDone = 1, .dropouts = take.dropouts};
    for (const Samples& recording : take.recordings)
        whole.inputPeaks.push_back(peakOf(recording));
    checkStream(whole, take.inputs);

    for (std::size_t index = 0; index < take.inputs.size(); ++index) {
        const std::string input = inputText(take.inputs[index]);
        if (!std::isfinite(energyOf(take.recordings[index])))
            throw Error(input + " gave values that are not numbers.",
                        "Reconnect the device, and measure again.");
        if (whole.inputPeaks[index] == 0)
            throw Error(input + " recorded exact silence.",
                        "Check that the microphone is connected and not muted, and that the system "
                        "allows EvenSeat to use it.");
    }
}

void checkSignalHeard(const std::vector<std::vector<Samples>>& responses,
                      const std::vector<int>& inputs) {
    for (std::size_t index = 0; index < inputs.size(); ++index)
        if (std::ranges::none_of(responses[index], risesAboveNoise))
            throw Error(inputText(inputs[index]) + " did not hear the test signal above the noise.",
                        "Check the amplifier and the microphone, then raise the level in steps.");
}

void checkLatency(double latencyS) {
    if (latencyS > maxLatencyS)
        throw Error("The sound came back more than " + numberText(maxLatencyS) + " s late.",
                    "Use a wired connection, or smaller audio buffers.");
}

} // namespace evenseat
