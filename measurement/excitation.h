#pragma once

#include "measurement/device/audio_device.h"
#include "measurement/measure_settings.h"

namespace evenseat {

/// The longest delay from output to input that a take may have.
inline constexpr double maxLatencyS = 2;

/// What is played, and when. Each speaker has a turn: one period that lets the room settle, then
/// those that are averaged.
struct Excitation {
    double rateHz = 0;
    std::vector<int> outputs; ///< in the order of their turns
    Samples period;           ///< as played, at its level
    int averagedPeriods = 0;

    std::size_t turnStart(std::size_t turn) const;

    /// The whole stream, which ends in maxLatencyS of silence.
    std::size_t frames() const;
};

/// Throws an Error for settings past the limits. The outputs are taken as they are.
Excitation planExcitation(const MeasureSettings& settings, double defaultRateHz);

Playback playbackOf(const Excitation& excitation);

} // namespace evenseat
