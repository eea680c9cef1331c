#include "measurement/device/wasapi_rules.h"

#include "core/base/sound_card_rules.h"
#include "measurement/device/device_names.h"

#include <algorithm>

namespace evenseat {
namespace {

bool isUsableWasapiDevice(const DeviceInfo& device) {
    // PortAudio lists a device that it could not query without a name or audio channels.
    return device.hostApi == wasapiName && device.inputs + device.outputs > 0;
}

bool isLeftOut(const DeviceInfo& device, bool hasWasapi) {
    if (device.hostApi == wasapiName)
        return !isUsableWasapiDevice(device);
    return hasWasapi && (device.hostApi == "MME" || device.hostApi == "Windows DirectSound" ||
                         device.hostApi == "Windows WDM-KS");
}

/// The index of the one WASAPI device with this name that has such channels, or else -1.
int soleEndpoint(const std::vector<DeviceInfo>& devices, const std::string& name,
                 int DeviceInfo::*channels) {
    const auto fits = [&](const DeviceInfo& device) {
        return device.hostApi == wasapiName && device.name == name && device.*channels > 0;
    };
    return std::ranges::count_if(devices, fits) == 1
               ? int(std::ranges::find_if(devices, fits) - devices.begin())
               : -1;
}

std::string cardNameOf(const DeviceInfo& device) {
    const std::size_t start = device.name.find(" (");
    return device.hostApi == wasapiName && start != std::string::npos ? device.name.substr(start)
                                                                      : "";
}

} // namespace

std::vector<ListedDevice> listEachOnce(const std::vector<DeviceInfo>& systemList) {
    const bool hasWasapi = std::ranges::any_of(systemList, isUsableWasapiDevice);
    std::vector<ListedDevice> listed;
    std::vector<DeviceInfo> infos;
    for (int index = 0; index < std::ssize(systemList); ++index) {
        DeviceInfo device = systemList[index];
        const int output = soleEndpoint(systemList, device.name, &DeviceInfo::outputs);
        const int input = soleEndpoint(systemList, device.name, &DeviceInfo::inputs);
        if (isLeftOut(device, hasWasapi) || (index == input && output >= 0 && output != input))
            continue;
        const int inputIndex = index == output && input >= 0 ? input : index;
        device.inputs = systemList[inputIndex].inputs;
        infos.push_back(device);
        listed.push_back({{}, index, inputIndex});
    }
    infos = withUniqueNames(infos);
    for (std::size_t row = 0; row < listed.size(); ++row)
        listed[row].info = infos[row];
    return listed;
}

bool areOneWasapiCard(const DeviceInfo& first, const DeviceInfo& second) {
    return !cardNameOf(first).empty() && cardNameOf(first) == cardNameOf(second);
}

std::optional<Error> wasapiError(std::uint32_t result, const std::string& subject) {
    switch (result) {
    case 0x80070005: // E_ACCESSDENIED
        return Error(subject + " is blocked by Windows.",
                     "In Windows' privacy settings, let desktop apps access the microphone.");
    case 0x8889000A: // AUDCLNT_E_DEVICE_IN_USE
        return Error(subject + " is busy.",
                     "Close the program that holds it, such as one that uses ASIO.");
    case 0x88890004: // AUDCLNT_E_DEVICE_INVALIDATED
        return Error(subject + " was unplugged, disabled or set up anew.",
                     "Check it in Windows' sound settings, then measure again.");
    case 0x88890010: // AUDCLNT_E_SERVICE_NOT_RUNNING
        return Error(subject + " cannot be used while the Windows Audio service is stopped.",
                     "Start that service, or restart Windows.");
    default:
        return {};
    }
}

std::string missingOutputsAdvice(const DeviceInfo& device) {
    return device.hostApi == wasapiName ? std::string(" ") + wasapiOutputsAdvice : "";
}

} // namespace evenseat
