#pragma once

#include "measurement/device/audio_device.h"

#include <memory>

namespace evenseat {

/// The devices that PortAudio finds.
std::vector<DeviceInfo> listSoundCards();

/// The card is looked up afresh for each stream, and is held only while that runs.
std::unique_ptr<AudioDevice> openSoundCard(const DeviceInfo& card);

} // namespace evenseat
