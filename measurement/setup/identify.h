#pragma once

#include "core/base/progress.h"
#include "measurement/device/audio_device.h"

namespace evenseat {

struct BurstSettings {
    Speaker speaker;                   ///< sounds on the output of its number, within its band
    double levelDb = -36;              ///< of the peaks, against full scale
    std::optional<double> rateHz = {}; ///< the device's own unless set
};

/// Plays half a second of noise with soft edges, so that the user hears which speaker this is.
/// Throws Cancelled if it is stopped.
void identifySpeaker(AudioDevice& device, const BurstSettings& settings,
                     const Progress& progress = {});

} // namespace evenseat
