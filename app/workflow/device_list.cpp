#include "app/workflow/device_list.h"

#include "app/workflow/measure_setup.h"
#include "core/base/sound_card_rules.h"
#include "measurement/device/device_names.h"
#include "measurement/device/devices.h"
#include "measurement/device/simulated_device.h"
#include "measurement/device/wasapi_rules.h"

#include <algorithm>
#include <array>

namespace evenseat {

namespace {

constexpr double fileRateHz = 48000;

bool isSoundCard(const DeviceInfo& device) {
    return !device.simulated && !device.name.empty();
}

bool isMeasuringMicrophone(const DeviceInfo& device) {
    return std::ranges::any_of(std::array{"UMIK", "Umik", "UMM-6", "OmniMic"}, [&](auto* model) {
        return device.name.find(model) != std::string::npos;
    });
}

/// Lower is better. ALSA's plugins and Windows' older host APIs may mix, resample or reorder.
int indirectnessOf(const DeviceInfo& device) {
    if (isAlsaHardware(device.name) || device.hostApi == wasapiName)
        return 0;
    return mayReorderOutputs(device) ? 2 : 1;
}

} // namespace

DeviceList::DeviceList()
    : devices_{simulatedDeviceInfo(), simulatedOneMicrophoneInfo(),
               *simulatedDeviceNamed(std::string(threeWayDeviceName))} {}

DeviceInfo DeviceList::named(const std::string& name) const {
    if (std::vector<DeviceInfo> found = devicesCalled(name, devices_); found.size() == 1) {
        found.front().name = name;
        return found.front();
    }
    if (const std::optional<DeviceInfo> simulated = simulatedDeviceNamed(name))
        return *simulated;
    DeviceInfo absent;
    absent.name = name;
    absent.inputs = absent.outputs = name.empty() ? offeredChannels : 0;
    absent.defaultRateHz = fileRateHz;
    return absent;
}

std::string DeviceList::listedName(const std::string& name) const {
    const std::vector<DeviceInfo> found = devicesCalled(name, devices_);
    return found.size() == 1 ? found.front().name : name;
}

DeviceList::Pair DeviceList::likeliest() const {
    const auto first = [this](const auto& fits) {
        const DeviceInfo* best = nullptr;
        for (const DeviceInfo& device : devices_)
            if (isSoundCard(device) && fits(device) &&
                (!best || indirectnessOf(device) < indirectnessOf(*best)))
                best = &device;
        return best;
    };
    const DeviceInfo* output = first([](const DeviceInfo& device) {
        return device.outputs > 0 && !isMeasuringMicrophone(device);
    });
    const DeviceInfo* input = first([](const DeviceInfo& device) {
        return device.inputs > 0 && isMeasuringMicrophone(device);
    });
    if (!input && output && output->inputs > 0)
        input = output;
    if (!input && output)
        input = first([&](const DeviceInfo& device) {
            return device.inputs > 0 && areOneWasapiCard(device, *output);
        });
    if (!input)
        input = first([](const DeviceInfo& device) { return device.inputs > 0; });
    if (output && input)
        return {*output, *input};
    return {simulatedDeviceInfo(), simulatedDeviceInfo()};
}

DeviceList::Pair DeviceList::withOutput(const std::string& output,
                                        const std::string& inputSoFar) const {
    const DeviceInfo chosen = named(output);
    if (isSoundCard(chosen))
        for (const DeviceInfo& input : {named(inputSoFar), likeliest().input})
            if (isSoundCard(input))
                return {chosen, input};
    return {chosen, chosen};
}

DeviceList::Pair DeviceList::withInput(const std::string& input,
                                       const std::string& outputSoFar) const {
    const DeviceInfo chosen = named(input);
    if (isSoundCard(chosen))
        for (const DeviceInfo& output : {named(outputSoFar), likeliest().output})
            if (isSoundCard(output))
                return {output, chosen};
    return {chosen, chosen};
}

} // namespace evenseat
