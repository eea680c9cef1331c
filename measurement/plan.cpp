#include "measurement/plan.h"

#include "core/base/error.h"
#include "core/model/microphone.h"
#include "measurement/device/devices.h"
#include "measurement/device/wasapi_rules.h"
#include "measurement/process_take.h"

namespace evenseat {
namespace {

std::vector<int> sortedChannels(std::vector<int> channels, int count, const std::string& kind,
                                const std::string& place = {}, const std::string& advice = {}) {
    const std::string remedy = "Choose from " + kind + "s 1 to " + std::to_string(count) + ".";
    if (channels.empty())
        throw Error("No " + kind + " is chosen.", remedy);
    const auto absent =
        std::ranges::find_if(channels, [&](int channel) { return channel < 1 || channel > count; });
    if (absent != channels.end())
        throw Error("There is no " + kind + " " + std::to_string(*absent) + place + ".",
                    remedy + advice);
    std::ranges::sort(channels);
    if (const auto twice = std::ranges::adjacent_find(channels); twice != channels.end())
        throw Error("The " + kind + " " + std::to_string(*twice) + " is chosen twice.",
                    "Choose each once.");
    return channels;
}

void validateCalibration(int input, const LevelCurve& curve) {
    const auto plausible = [](double db) { return std::abs(db) <= largestCalibrationDb; };
    if (curve.hz.size() != curve.db.size() || !std::ranges::all_of(curve.db, plausible))
        throw Error("The calibration of input " + std::to_string(input) + " is not within " +
                        numberText(largestCalibrationDb) + " dB of flat.",
                    "Choose the microphone's calibration file, not a measured response.");
}

Cabin partOf(const Cabin& whole, const std::vector<int>& outputs, const std::vector<int>& inputs) {
    Cabin cabin{.speakers = {}, .seats = whole.seats, .positions = {}};
    for (const int output : outputs)
        cabin.speakers.push_back(whole.speakers[whole.speakerIndex(output)]);
    for (const int input : inputs)
        cabin.positions.push_back(whole.positions[whole.positionIndex(input)]);
    dropEmptySeats(cabin);
    return cabin;
}

MeasurePlan oneTake(const std::optional<Cabin>& whole, const std::vector<int>& outputs,
                    const std::vector<int>& inputs, const TakeSettings& settings) {
    const std::vector<int> speakers = sortedChannels(outputs, maxSpeakers, "output");
    const std::vector<int> positions = sortedChannels(inputs, maxPositions, "input");
    MeasurePlan plan{.cabin =
                         partOf(whole.value_or(numberedCabin(speakers.back(), positions.back())),
                                speakers, positions),
                     .settings = settings,
                     .takes = {PlannedTake()}};
    for (const int input : positions)
        plan.takes[0].microphones.push_back({input, input});
    return plan;
}

} // namespace

void validate(const MeasurePlan& plan) {
    // The cabin is checked as part of a placeholder measurement.
    const Cabin& cabin = plan.cabin;
    const auto size = [](const auto& items) {
        return std::min<std::size_t>(items.size(), maxPositions);
    };
    validate(Measurement{
        .cabin = cabin,
        .responses = {size(cabin.positions), std::vector(size(cabin.speakers), Samples{1})}});
    // An order is checked against the rate once the device is known.
    scheduleOf(plan, 48000);
    for (const auto& [input, curve] : plan.settings.calibrations)
        validateCalibration(input, curve);
    for (const PlannedTake& take : plan.takes) {
        sortedChannels(inputsOf(plan, take), maxPositions, "input");
        std::vector<int> positions;
        for (const Placement& microphone : take.microphones)
            positions.push_back(int(cabin.positionIndex(microphone.position)) + 1);
        sortedChannels(positions, maxPositions, "position");
    }
}

void checkChannels(const DeviceInfo& device, const std::vector<int>& outputs,
                   const std::vector<int>& inputs) {
    const std::string name = "\"" + device.name + "\"";
    requireAnyOutput(device);
    requireAnyInput(device);
    sortedChannels(outputs, device.outputs, "output", " to measure on " + name,
                   missingOutputsAdvice(device));
    sortedChannels(inputs, device.inputs, "input", " to measure on " + name);
}

std::map<int, Band> safeBandsOf(const Cabin& cabin) {
    std::map<int, Band> bands;
    for (const Speaker& speaker : cabin.speakers)
        bands[speaker.number] = speaker.safeBand;
    return bands;
}

void dropEmptySeats(Cabin& cabin) {
    std::erase_if(cabin.seats, [&](const Seat& seat) {
        return std::ranges::count(cabin.positions, seat.number, &Position::seat) == 0;
    });
}

MeasurePlan planForChannels(const std::vector<int>& outputs, const std::vector<int>& inputs,
                            const TakeSettings& settings) {
    return oneTake(std::nullopt, outputs, inputs, settings);
}

MeasurePlan planForDevice(const AudioDevice& device, const std::vector<int>& outputs,
                          const std::vector<int>& inputs, const TakeSettings& settings) {
    const DeviceInfo info = device.info();
    checkChannels(info, outputs, inputs);
    MeasurePlan plan = oneTake(device.cabin(), outputs, inputs, settings);
    plan.outputDevice = plan.inputDevice = info.name;
    return plan;
}

} // namespace evenseat
