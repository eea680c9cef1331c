#include "measurement/device/devices.h"
#include "app/cli/command.h"
#include "app/formats/io/json.h"
#include "core/base/sound_card_rules.h"
#include "measurement/device/device_names.h"
#include "measurement/device/wasapi_rules.h"

#include <algorithm>

namespace evenseat::cli {
namespace {

Report probeDevice(const QString& name, const QString& inputName) {
    const auto rates = openDevices(name.toStdString(), inputName.toStdString())->ratesHz();
    Report report;
    report.set("rates", jsonArray(rates));
    report.say(rates.empty() ? "No usual sample rate works. The device may be busy."
                             : "Sample rates in Hz: " + listText({rates.begin(), rates.end()}));
    return report;
}

Report runDevices(const Arguments& arguments) {
    const QString name = arguments.text("rates");
    if (arguments.has("rates"))
        return probeDevice(name,
                           arguments.has("input-device") ? arguments.text("input-device") : name);
    if (arguments.has("input-device"))
        throw UsageError("--input-device goes with --rates NAME.");

    std::vector<QJsonArray> rows;
    const std::vector<DeviceInfo> devices = listDevices();
    for (const DeviceInfo& device : devices)
        rows.push_back({fromUtf8(device.name), fromUtf8(device.hostApi), device.inputs,
                        device.outputs, device.defaultRateHz, device.simulated});
    Report report;
    report.table("devices", "Audio devices",
                 {{"name", "name"},
                  {"host_api", "host API"},
                  {"inputs", "inputs"},
                  {"outputs", "outputs"},
                  {"rate", "rate Hz"},
                  {"simulated"}},
                 rows);
    if (std::ranges::any_of(devices, mayReorderOutputs))
        report.note("ALSA's speaker layouts, such as surround51, may reorder the outputs. Choose "
                    "the device with \"hw:\" in its name, as the board does.");
    if (std::ranges::count(devices, wasapiName, &DeviceInfo::hostApi) > 0) {
        report.note(wasapiOutputsAdvice);
        report.note(wasapiEffectsAdvice);
    }
    return report;
}

} // namespace

Command devicesCommand() {
    return {
        .name = "devices",
        .summary = "Lists the audio devices.",
        .options = {{"rates", "NAME",
                     "Probes which sample rates this device can run at, silently."},
                    {"input-device", "NAME", "With --rates: the device that records beside it."}},
        .run = runDevices};
}

} // namespace evenseat::cli
