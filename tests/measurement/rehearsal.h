#pragma once

#include "measurement/take.h"

namespace evenseat::test {

/// How a recorder differs from the player.
struct Recorder {
    double rateHz = 0; ///< nominal; 0 for the player's
    double driftPpm = 0;
    double delayS = 0.1;
    double noiseDb = -30; ///< against the signal on each channel
    bool rumble = false;  ///< the noise lies below 150 Hz, and is not white
    unsigned seed = 1;
};

/// Decaying noise after a direct sound, up to `topHz`, with gains up to 12 dB apart.
Measurement reverberantRoom(int speakers, int positions, double rateHz, double decayS, double topHz,
                            unsigned seed);

/// The sound at each position, when each channel plays through the speaker of the same index.
SoundChannels playedIn(const Measurement& room, const SoundChannels& sound);

/// Resamples by a windowed sinc of its own, so that it shares nothing with the correction.
SoundChannels recorded(const SoundChannels& sound, const Recorder& recorder);

/// One take of all the room's speakers and positions.
MeasurePlan planFor(const Measurement& room, TakeSettings settings = {});

/// The names of the faults, with spaces between.
std::string faultNames(const TakeReport& report);

} // namespace evenseat::test
