#include "measurement/device/devices.h"

#include "core/base/error.h"
#include "measurement/device/simulated_device.h"
#include "measurement/device/sound_cards.h"

namespace evenseat {

DeviceInfo simulatedDeviceInfo() {
    return SimulatedDevice().info();
}

std::vector<DeviceInfo> listDevices() {
    std::vector<DeviceInfo> devices = listSoundCards();
    devices.push_back(simulatedDeviceInfo());
    return devices;
}

std::unique_ptr<AudioDevice> openDevice(const std::string& name) {
    if (name == "simulated" || name == simulatedDeviceInfo().name)
        return std::make_unique<SimulatedDevice>();
    std::string names;
    for (const DeviceInfo& device : listDevices()) {
        if (device.name == name)
            return openSoundCard(device);
        names += (names.empty() ? "\"" : ", \"") + device.name + "\"";
    }
    throw Error("There is no audio device named \"" + name + "\".",
                "Connect it, or choose from " + names + ".");
}

} // namespace evenseat
