#include "measurement/device/devices.h"

#include "core/base/error.h"
#include "measurement/device/device_names.h"
#include "measurement/device/simulated_device.h"
#include "measurement/device/sound_cards.h"

#include <charconv>
#include <map>
#include <mutex>

namespace evenseat {
namespace {

/// The seed in the name of a three-way car.
std::optional<unsigned> threeWaySeedIn(const std::string& name) {
    unsigned seed = CabinModel().seed;
    if (name == "simulated-three-way" || name == threeWayDeviceName)
        return seed;
    const std::string start = std::string(threeWayDeviceName) + ", seed ";
    if (!name.starts_with(start))
        return std::nullopt;
    const char* end = name.data() + name.size();
    const auto [stop, error] = std::from_chars(name.data() + start.size(), end, seed);
    return error == std::errc() && stop == end ? std::optional(seed) : std::nullopt;
}

/// Null for any other name.
std::unique_ptr<AudioDevice> openSimulated(const std::string& name) {
    if (name == "simulated" || name == simulatedDeviceInfo().name)
        return std::make_unique<SimulatedDevice>();
    if (name == "simulated-one-mic" || name == simulatedOneMicrophoneInfo().name)
        return std::make_unique<SimulatedDevice>(CabinModel{}, oneUsbMicrophone);
    if (const std::optional<unsigned> seed = threeWaySeedIn(name))
        return std::make_unique<SimulatedDevice>(threeWayCar(*seed), quietGarage);
    return nullptr;
}

std::string quotedNames(const std::vector<DeviceInfo>& devices) {
    std::string names;
    for (const DeviceInfo& device : devices)
        names += (names.empty() ? "\"" : ", \"") + device.name + "\"";
    return names;
}

DeviceInfo deviceNamed(const std::string& name, const std::vector<DeviceInfo>& devices) {
    if (const std::optional<DeviceInfo> simulated = simulatedDeviceNamed(name))
        return *simulated;
    const std::vector<DeviceInfo> found = devicesCalled(name, devices);
    if (found.empty())
        throw Error("There is no audio device named \"" + name + "\", or it is busy.",
                    "Connect it, close any other program that uses it, or choose from " +
                        quotedNames(devices) + ".");
    if (found.size() > 1)
        throw Error("More than one audio device could be \"" + name + "\".",
                    "Choose from " + quotedNames(found) + ".");
    return found.front();
}

} // namespace

DeviceInfo simulatedDeviceInfo() {
    return SimulatedDevice().info();
}

DeviceInfo simulatedOneMicrophoneInfo() {
    return SimulatedDevice({}, oneUsbMicrophone).info();
}

std::optional<DeviceInfo> simulatedDeviceNamed(const std::string& name) {
    // Describing a simulated car builds it, and the window asks at every update.
    static std::mutex mutex;
    static std::map<std::string, std::optional<DeviceInfo>> known;
    const std::lock_guard lock(mutex);
    if (!known.contains(name)) {
        const auto device = openSimulated(name);
        known[name] = device ? std::optional(device->info()) : std::nullopt;
    }
    return known.at(name);
}

std::vector<DeviceInfo> listDevices() {
    std::vector<DeviceInfo> devices = listSoundCards();
    devices.push_back(SimulatedDevice(threeWayCar()).info());
    devices.push_back(simulatedOneMicrophoneInfo());
    devices.push_back(simulatedDeviceInfo());
    return devices;
}

std::unique_ptr<AudioDevice> openDevice(const std::string& name) {
    return openDevices(name, name);
}

std::unique_ptr<AudioDevice> openDevices(const std::string& outputName,
                                         const std::string& inputName) {
    if (auto simulated = openSimulated(outputName))
        if (const auto input = simulatedDeviceNamed(inputName);
            input && input->name == simulated->info().name)
            return simulated;

    const std::vector<DeviceInfo> devices = listDevices();
    const DeviceInfo output = deviceNamed(outputName, devices);
    const DeviceInfo input = deviceNamed(inputName, devices);
    if (output.simulated || input.simulated)
        throw Error("A simulated cabin cannot be paired with another device.",
                    "Choose it as both the output and the input.");
    if (output.name != input.name) {
        requireAnyOutput(output);
        requireAnyInput(input);
    }
    return openSoundCards(output, input);
}

void requireAnyOutput(const DeviceInfo& device) {
    if (device.outputs == 0)
        throw Error("\"" + device.name + "\" is busy, or has no outputs.",
                    "Close any other program that plays through it, or choose a device that can "
                    "play.");
}

void requireAnyInput(const DeviceInfo& device) {
    if (device.inputs == 0)
        throw Error("\"" + device.name + "\" is busy, or has no inputs.",
                    "Close any other program that records with it, or choose a device that can "
                    "record.");
}

} // namespace evenseat
