#include "measurement/verdict/faults.h"

#include "core/base/error.h"
#include "measurement/levels.h"

namespace evenseat {
namespace {

constexpr float fewSteps = 4.F / 32768; // rounding to 16 bits makes no larger jump
constexpr double shortestGapS = 0.0003;

std::string inputText(int input) {
    return "Input " + std::to_string(input);
}

Fault clipping(int input) {
    return {FaultKind::Clipping, Verdict::Refused, inputText(input) + " is clipping.",
            "Lower the level or the microphone's gain, and measure again."};
}

Fault dropout(const std::string& cause) {
    return {FaultKind::Dropout, Verdict::Refused, cause,
            "Close other programs, or choose a lower sample rate, and measure again."};
}

/// Consecutive samples of one value.
struct Run {
    std::size_t start = 0;
    std::size_t end = 0;
    float jump = 0; ///< the larger of the steps into it and out of it
};

std::vector<Run> runsOf(std::span<const float> sound, float value, std::size_t shortest) {
    std::vector<Run> runs;
    for (std::size_t frame = 0; frame < sound.size(); ++frame) {
        const std::size_t start = frame;
        while (frame < sound.size() && sound[frame] == value)
            ++frame;
        if (frame - start < shortest)
            continue;
        const float before = start > 0 ? sound[start - 1] : value;
        const float after = frame < sound.size() ? sound[frame] : value;
        runs.push_back({start, frame, std::max(std::abs(before - value), std::abs(after - value))});
    }
    return runs;
}

/// A file may have been scaled after it clipped, or normalized without clipping. So this looks for
/// flat tops, and for more separate peaks at full scale than normalizing explains.
bool clipsAt(std::span<const float> sound, float extreme) {
    const std::vector<Run> tops = runsOf(sound, extreme, 1);
    const auto flat = [&](const Run& run) {
        return run.end - run.start >= 3 && run.jump > std::max(fewSteps, 1e-3F * std::abs(extreme));
    };
    return extreme != 0 && (std::ranges::count_if(tops, flat) >= 2 ||
                            (std::abs(extreme) >= clippingPeak && tops.size() >= 12));
}

} // namespace

std::optional<Fault> streamFault(const StreamState& state, const std::vector<int>& inputs) {
    if (!state.dropouts.empty()) {
        std::string kinds;
        for (const std::string& kind : state.dropouts)
            kinds += (kinds.empty() ? "" : ", ") + kind;
        return dropout("The audio stream had a dropout (" + kinds + ").");
    }
    for (std::size_t index = 0; index < state.inputPeaks.size(); ++index)
        if (state.inputPeaks[index] >= clippingPeak)
            return clipping(inputs[index]);
    return std::nullopt;
}

std::optional<Fault> noSignalFault(std::span<const float> recording, int input) {
    if (!std::isfinite(energyOf(recording)))
        return Fault{FaultKind::Dropout, Verdict::Refused,
                     inputText(input) + " gave values that are not numbers.",
                     "Reconnect the device, and measure again."};
    if (peakOf(recording) == 0)
        return Fault{FaultKind::Silence, Verdict::Refused,
                     inputText(input) + " recorded exact silence.",
                     "Check that the microphone is connected and not muted, and that the system "
                     "allows EvenSeat to use it."};
    return std::nullopt;
}

std::optional<Fault> sampleFault(std::span<const float> sound, int input, double rateHz) {
    if (sound.empty())
        return std::nullopt;
    const auto [least, most] = std::ranges::minmax(sound);
    if (clipsAt(sound, least) || clipsAt(sound, most))
        return clipping(input);

    const double rms = std::sqrt(energyOf(sound) / double(sound.size()));
    const auto shortest = std::max<std::size_t>(8, std::size_t(shortestGapS * rateHz));
    for (const Run& gap : runsOf(sound, 0, shortest)) {
        if (gap.start == 0 || gap.jump <= fewSteps)
            continue;
        const std::string when = numberText(double(gap.start) / rateHz) + " s into the signal";
        if (gap.end == sound.size())
            return Fault{FaultKind::Unplugged, Verdict::Refused,
                         inputText(input) + " fell silent " + when + ", as if it was unplugged.",
                         "Reconnect it, and measure again."};
        if (gap.jump > 0.02 * rms)
            return dropout(inputText(input) + " had a dropout: samples are missing " + when + ".");
    }
    return std::nullopt;
}

} // namespace evenseat
