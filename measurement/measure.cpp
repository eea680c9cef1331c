#include "measurement/measure.h"

#include "core/base/error.h"
#include "measurement/deconvolution.h"
#include "measurement/device/simulated_device.h"
#include "measurement/take_checks.h"

#include <algorithm>
#include <numeric>

namespace evenseat {
namespace {

constexpr double maxSamples = 1 << 28; // a gigabyte, played and recorded together
constexpr double streamShare = 0.9;    // of the progress

std::vector<int> sortedChannels(std::vector<int> channels, int count, int limit,
                                const std::string& kind, const std::string& device) {
    if (count == 0)
        throw Error("\"" + device + "\" has no " + kind + "s.",
                    "Choose a device that can both play and record.");
    const std::string remedy =
        "Choose from " + kind + "s 1 to " + std::to_string(std::min(count, limit)) + ".";
    if (channels.empty())
        throw Error("No " + kind + " is chosen.", remedy);
    for (const int channel : channels)
        if (channel < 1 || channel > std::min(count, limit))
            throw Error("There is no " + kind + " " + std::to_string(channel) +
                            " to measure on \"" + device + "\".",
                        remedy);
    std::ranges::sort(channels);
    if (const auto twice = std::ranges::adjacent_find(channels); twice != channels.end())
        throw Error("The " + kind + " " + std::to_string(*twice) + " is chosen twice.",
                    "Choose each once.");
    return channels;
}

void checkSize(const Excitation& excitation, std::size_t inputs) {
    const auto frames = double(excitation.frames());
    if (frames * double(inputs + 1) > maxSamples)
        throw Error("A recording of " + numberText(frames / excitation.rateHz, 0) +
                        " s from these inputs is too large to hold.",
                    "Choose fewer periods or inputs, or a lower MLS order.");
}

Cabin measuredCabin(const AudioDevice& device, const std::vector<int>& outputs,
                    const std::vector<int>& inputs) {
    const Cabin whole = device.cabin().value_or(numberedCabin(outputs.back(), inputs.back()));
    Cabin cabin{.speakers = {}, .seats = whole.seats, .positions = {}};
    for (const int output : outputs)
        cabin.speakers.push_back(whole.speakers[whole.speakerIndex(output)]);
    for (const int input : inputs)
        cabin.positions.push_back(whole.positions[whole.positionIndex(input)]);
    std::erase_if(cabin.seats, [&](const Seat& seat) {
        return std::ranges::count(cabin.positions, seat.number, &Position::seat) == 0;
    });
    return cabin;
}

std::vector<int> allChannels(int count) {
    std::vector<int> channels(count);
    std::iota(channels.begin(), channels.end(), 1);
    return channels;
}

} // namespace

Measurement measure(AudioDevice& device, const MeasureSettings& settings,
                    const Progress& progress) {
    const DeviceInfo info = device.info();
    MeasureSettings chosen = settings;
    chosen.outputs =
        sortedChannels(settings.outputs, info.outputs, maxSpeakers, "output", info.name);
    chosen.inputs = sortedChannels(settings.inputs, info.inputs, maxPositions, "input", info.name);
    const Excitation excitation = planExcitation(chosen, info.defaultRateHz);
    checkSize(excitation, chosen.inputs.size());

    progress.report(0);
    const Take take =
        device.playAndRecord(playbackOf(excitation), chosen.inputs, [&](const StreamState& state) {
            checkStream(state, chosen.inputs);
            progress.report(streamShare * state.fractionDone);
        });
    checkTake(take);

    const Progress processing = progress.part(streamShare, 1);
    const std::size_t latency = findLatency(excitation, take, processing.part(0, 0.6));
    Measurement measurement{measuredCabin(device, chosen.outputs, chosen.inputs),
                            info.simulated ? Origin::Simulated : Origin::Measured,
                            excitation.rateHz,
                            deconvolve(excitation, take, latency, processing.part(0.6, 1))};
    // In this order, since the latency of noise alone means nothing.
    checkSignalHeard(measurement.responses, chosen.inputs);
    checkLatency(double(latency) / excitation.rateHz);
    validate(measurement);
    progress.report(1);
    return measurement;
}

Measurement measureSimulatedCabin(const Progress& progress) {
    SimulatedDevice device;
    const DeviceInfo info = device.info();
    return measure(device,
                   {.outputs = allChannels(info.outputs), .inputs = allChannels(info.inputs)},
                   progress);
}

} // namespace evenseat
