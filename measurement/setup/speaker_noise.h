#pragma once

#include "measurement/device/audio_device.h"

namespace evenseat {

struct NoiseTiming {
    double silenceBeforeS = 0;
    double soundS = 0;
    double silenceAfterS = 0;
};

/// Pink noise within the speaker's band, with soft edges and with peaks of at most `levelDb`.
/// Throws an Error if the device has no such output, or the rate leaves nothing of the band.
Playback speakerNoise(const DeviceInfo& device, const Speaker& speaker,
                      std::optional<double> rateHz, double levelDb, const NoiseTiming& timing);

} // namespace evenseat
