#pragma once

#include "measurement/device/audio_device.h"

#include <string>
#include <vector>

namespace evenseat {

/// One card can appear under several host APIs, and two cards can share a name. Such names get
/// their host API in brackets, and then a number if they still clash.
std::vector<DeviceInfo> withUniqueNames(const std::vector<DeviceInfo>& devices);

/// The devices that a name, perhaps stored long ago, can mean: the one with exactly that name, or
/// else all that differ only by the card's number or by what withUniqueNames() adds.
std::vector<DeviceInfo> devicesCalled(const std::string& name,
                                      const std::vector<DeviceInfo>& devices);

/// Whether this is one of ALSA's speaker layouts, such as "surround51". Their output 3 need not be
/// the card's output 3, which the board would play.
bool mayReorderOutputs(const DeviceInfo& device);

} // namespace evenseat
