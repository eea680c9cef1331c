#include "measurement/device/devices.h"
#include "app/cli/command.h"

namespace evenseat::cli {
namespace {

Report run(const Arguments&) {
    std::vector<QJsonArray> rows;
    for (const DeviceInfo& device : listDevices())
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
    return report;
}

} // namespace

Command devicesCommand() {
    return {.name = "devices", .summary = "Lists the audio devices.", .run = run};
}

} // namespace evenseat::cli
