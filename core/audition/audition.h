#pragma once

#include "core/audition/seat_sound.h"
#include "core/base/progress.h"

namespace evenseat {

inline constexpr double auditionPeak = 0.5;

/// Music as one microphone would hear it, at auditionRateHz. The two are of one length, aligned
/// and equally loud (K-weighted), and the higher of their peaks is auditionPeak.
struct Audition {
    Samples before;
    Samples after;
    double matchDb = 0; ///< what `after` was raised by to be as loud
    std::optional<double> passedAboveHz = {};
    bool simulated = false;
};

/// `music` is at auditionRateHz, with one channel for all inputs or one for each.
/// Throws an Error if it is silent.
Audition renderAudition(const SeatSound& sound, const std::vector<Samples>& music,
                        const Progress& progress = {});

} // namespace evenseat
