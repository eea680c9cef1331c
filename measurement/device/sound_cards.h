#pragma once

#include "measurement/device/audio_device.h"

#include <memory>

namespace evenseat {

/// The devices that PortAudio finds.
std::vector<DeviceInfo> listSoundCards();

/// The cards, which may be one, are looked up afresh for each stream and held only while it runs.
std::unique_ptr<AudioDevice> openSoundCards(const DeviceInfo& output, const DeviceInfo& input);

} // namespace evenseat
