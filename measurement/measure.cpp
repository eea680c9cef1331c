#include "measurement/measure.h"

#include "measurement/device/simulated_device.h"
#include "measurement/take.h"

#include <numeric>

namespace evenseat {
namespace {

std::vector<int> allChannels(int count) {
    std::vector<int> channels(count);
    std::iota(channels.begin(), channels.end(), 1);
    return channels;
}

} // namespace

Measurement measure(AudioDevice& device, const MeasureSettings& settings,
                    const Progress& progress) {
    const TakeSettings chosen{.levelDb = settings.levelDb,
                              .periods = settings.periods,
                              .order = settings.mlsOrder,
                              .rateHz = settings.rateHz};
    return mergeTake({}, runTake(device,
                                 planForDevice(device, settings.outputs, settings.inputs, chosen),
                                 0, progress));
}

Measurement measureSimulatedCabin(const Progress& progress, const CabinModel& model) {
    // So quiet that even the smallest singular value stands clear of the noise.
    SimulatedDevice device(model, {.noiseDb = -110});
    const DeviceInfo info = device.info();
    return measure(device,
                   {.outputs = allChannels(info.outputs), .inputs = allChannels(info.inputs)},
                   progress);
}

} // namespace evenseat
