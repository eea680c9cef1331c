#include "measurement/device/devices.h"

#include "core/base/error.h"
#include "measurement/device/simulated_device.h"
#include "measurement/device/sound_cards.h"

namespace evenseat {
namespace {

std::string wholeName(const std::string& name) {
    if (name == "simulated")
        return simulatedDeviceInfo().name;
    return name == "simulated-one-mic" ? simulatedOneMicrophoneInfo().name : name;
}

DeviceInfo deviceNamed(const std::string& name, const std::vector<DeviceInfo>& devices) {
    std::string names;
    for (const DeviceInfo& device : devices) {
        if (device.name == name)
            return device;
        names += (names.empty() ? "\"" : ", \"") + device.name + "\"";
    }
    throw Error("There is no audio device named \"" + name + "\".",
                "Connect it, or choose from " + names + ".");
}

} // namespace

DeviceInfo simulatedDeviceInfo() {
    return SimulatedDevice().info();
}

DeviceInfo simulatedOneMicrophoneInfo() {
    return SimulatedDevice({}, oneUsbMicrophone).info();
}

std::vector<DeviceInfo> listDevices() {
    std::vector<DeviceInfo> devices = listSoundCards();
    devices.push_back(simulatedOneMicrophoneInfo());
    devices.push_back(simulatedDeviceInfo());
    return devices;
}

std::unique_ptr<AudioDevice> openDevice(const std::string& name) {
    return openDevices(name, name);
}

std::unique_ptr<AudioDevice> openDevices(const std::string& outputName,
                                         const std::string& inputName) {
    const std::string name = wholeName(outputName);
    const bool same = name == wholeName(inputName);
    if (same && name == simulatedDeviceInfo().name)
        return std::make_unique<SimulatedDevice>();
    if (same && name == simulatedOneMicrophoneInfo().name)
        return std::make_unique<SimulatedDevice>(CabinModel{}, oneUsbMicrophone);

    const std::vector<DeviceInfo> devices = listDevices();
    const DeviceInfo output = deviceNamed(name, devices);
    const DeviceInfo input = deviceNamed(wholeName(inputName), devices);
    if (output.simulated || input.simulated)
        throw Error("A simulated cabin cannot be paired with another device.",
                    "Choose it as both the output and the input.");
    if (!same && output.outputs == 0)
        throw Error("\"" + output.name + "\" has no outputs.", "Choose a device that can play.");
    if (!same && input.inputs == 0)
        throw Error("\"" + input.name + "\" has no inputs.", "Choose a device that can record.");
    return openSoundCards(output, input);
}

} // namespace evenseat
