#include "measurement/setup/identify.h"

#include "core/base/error.h"
#include "measurement/measure_settings.h"
#include "measurement/setup/speaker_noise.h"

namespace evenseat {

void identifySpeaker(AudioDevice& device, const BurstSettings& settings, const Progress& progress) {
    if (!(settings.levelDb >= minLevelDb && settings.levelDb <= maxLevelDb))
        throw Error("A burst cannot be played at " + numberText(settings.levelDb) + " dB.",
                    "Choose a level from " + numberText(minLevelDb) + " to " +
                        numberText(maxLevelDb) + " dB.");
    // Amplifiers can be slow to wake, and what a stream has yet to play is lost when it closes.
    const NoiseTiming timing{.silenceBeforeS = 0.2, .soundS = 0.5, .silenceAfterS = 0.3};
    const Playback playback =
        speakerNoise(device.info(), settings.speaker, settings.rateHz, settings.levelDb, timing);
    progress.report(0);
    device.playAndRecord(playback, {},
                         [&](const StreamState& state) { progress.report(state.fractionDone); });
}

} // namespace evenseat
