#pragma once

#include "measurement/device/audio_device.h"

#include <memory>
#include <string>
#include <vector>

namespace evenseat {

/// The simulated cabin, which is always there. Asking for it probes no sound card.
DeviceInfo simulatedDeviceInfo();

/// The sound cards as they are now, then the simulated cabin. Probing can take a second.
std::vector<DeviceInfo> listDevices();

/// `name` is a device's whole name, or "simulated". Makes no sound.
/// Throws an Error that lists the devices there are.
std::unique_ptr<AudioDevice> openDevice(const std::string& name);

} // namespace evenseat
