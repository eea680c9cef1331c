#pragma once

// What Windows' WASAPI needs. Nothing here calls Windows, so it is tested on every system.

#include "core/base/error.h"
#include "measurement/device/audio_device.h"

#include <cstdint>

namespace evenseat {

/// A device as users see it, and where its outputs and inputs stand in the system's list.
struct ListedDevice {
    DeviceInfo info;
    int outputIndex = 0;
    int inputIndex = 0;
};

/// Lists each device once, under a unique name. Windows' older host APIs, which resample and
/// downmix unannounced, are left out if WASAPI has any device. WASAPI has no duplex devices, so an
/// output and an input that alone share a name become one.
std::vector<ListedDevice> listEachOnce(const std::vector<DeviceInfo>& systemList);

/// Whether WASAPI's names say that two devices are parts of one card, as "Speakers (USB Audio)"
/// and "Line In (USB Audio)" are.
bool areOneWasapiCard(const DeviceInfo& first, const DeviceInfo& second);

/// Explains the HRESULT with which a stream did not open, if users can act on it. `subject` names
/// the device.
std::optional<Error> wasapiError(std::uint32_t result, const std::string& subject);

inline constexpr const char* wasapiOutputsAdvice =
    "If outputs are missing, configure the card's speakers as 7.1 in Windows' Sound control panel. "
    "If only ASIO shows an interface whole, measure through the board.";
inline constexpr const char* wasapiEffectsAdvice =
    "In Windows, switch off enhancements and spatial sound for the card and the microphone, and "
    "let desktop apps access the microphone.";

/// To end a remedy with: a space and wasapiOutputsAdvice, or nothing for another host API.
std::string missingOutputsAdvice(const DeviceInfo& device);

} // namespace evenseat
