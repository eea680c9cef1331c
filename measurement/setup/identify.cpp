#include "measurement/setup/identify.h"

#include "core/base/error.h"
#include "core/signal/fft.h"
#include "measurement/device/wasapi_rules.h"
#include "measurement/signal/pink_noise.h"
#include "measurement/take_settings.h"

namespace evenseat {
namespace {

constexpr Band audible{20, 16000};
constexpr double loopS = 2;
constexpr double edgeS = 0.1;
constexpr double edgeOctaves = 1.0 / 6;

Band noiseBand(const Speaker& speaker, double rateHz) {
    if (!(rateHz >= minRateHz && rateHz <= maxRateHz))
        throw Error("Nothing can be played at " + numberText(rateHz) + " Hz.",
                    "Choose a rate from 1 to 192 kHz.");
    const Band band{std::max(speaker.safeBand.lowHz, audible.lowHz),
                    std::min({speaker.safeBand.highHz, audible.highHz, 0.45 * rateHz})};
    if (!(band.octaves() >= edgeOctaves))
        throw Error("Too little of the safe band of speaker " + std::to_string(speaker.number) +
                        " can be played at a rate of " + numberText(rateHz) + " Hz.",
                    "Widen its safe band, or choose a higher rate.");
    return band;
}

} // namespace

Playback speakerNoise(const DeviceInfo& device, const Speaker& speaker,
                      std::optional<double> rateHz, double levelDb, const NoiseTiming& timing) {
    if (speaker.number < 1 || speaker.number > device.outputs)
        throw Error("There is no output " + std::to_string(speaker.number) + " on \"" +
                        device.name + "\".",
                    "Choose another output or another device." + missingOutputsAdvice(device));
    Playback playback{rateHz.value_or(device.defaultRateHz), 0, {}};
    const Band band = noiseBand(speaker, playback.rateHz);
    const auto framesIn = [&](double seconds) { return std::size_t(seconds * playback.rateHz); };
    Samples samples =
        repeated(pinkNoisePeriod(band, playback.rateHz, quickFftSize(framesIn(loopS)), edgeOctaves),
                 framesIn(timing.soundS), dbToGain(levelDb), framesIn(edgeS), framesIn(edgeS));
    const std::size_t start = framesIn(timing.silenceBeforeS);
    playback.frames = start + samples.size() + framesIn(timing.silenceAfterS);
    playback.clips.push_back({speaker.number, start, std::move(samples)});
    return playback;
}

void identifySpeaker(AudioDevice& device, const BurstSettings& settings, const Progress& progress) {
    if (!(settings.levelDb >= minLevelDb && settings.levelDb <= maxLevelDb))
        throw Error("A burst cannot be played at " + numberText(settings.levelDb) + " dB.",
                    "Choose a level from " + numberText(minLevelDb) + " to " +
                        numberText(maxLevelDb) + " dB.");
    // Amplifiers can be slow to wake, and a stream discards its buffered audio when it closes.
    const NoiseTiming timing{.silenceBeforeS = 0.2, .soundS = 0.5, .silenceAfterS = 0.3};
    const Playback playback =
        speakerNoise(device.info(), settings.speaker, settings.rateHz, settings.levelDb, timing);
    progress.report(0);
    device.playAndRecord(playback, {},
                         [&](const StreamState& state) { progress.report(state.fractionDone); });
}

} // namespace evenseat
