#pragma once

#include "core/room/simulated_cabin.h"
#include "measurement/device/audio_device.h"

namespace evenseat {

/// What a simulated take suffers beyond the cabin itself.
struct SimulatedConditions {
    double latencyS = 0.137;
    double noiseDb = -70; ///< RMS at each microphone, against full scale
    unsigned noiseSeed = 1;
};

/// A model cabin with an output for each speaker and an input for each position. It makes no sound,
/// runs as fast as it can, and clips at full scale as a converter does.
class SimulatedDevice : public AudioDevice {
public:
    explicit SimulatedDevice(const CabinModel& model = {},
                             const SimulatedConditions& conditions = {});

    DeviceInfo info() const override;
    std::optional<Cabin> cabin() const override { return cabin_; }
    Take playAndRecord(const Playback& playback, const std::vector<int>& inputs,
                       const StreamWatcher& watcher) override;

private:
    CabinModel model_;
    SimulatedConditions conditions_;
    Cabin cabin_;
};

} // namespace evenseat
