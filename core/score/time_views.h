#pragma once

// What one position hears in time: impulse, phase, group delay and decay.

#include "core/model/bass_responses.h"
#include "core/model/filters.h"

namespace evenseat {

/// Time counts from the response's own peak within the band, so that a plain delay shows nowhere.
struct TimeView {
    std::vector<double> timesMs = {};
    std::vector<double> impulse = {}; ///< on `timesMs`, through the band-pass that scores use
    std::vector<double> decayDb = {}; ///< the share of that impulse's energy still to come

    std::vector<double> hz = {};           ///< log-spaced, reaching a little past the band
    std::vector<double> phaseDegrees = {}; ///< from -180 to 180
    std::vector<double> groupDelayMs = {}; ///< the mean over 1/12 octave, weighted by power
};

/// `heard` is on fineGrid.
TimeView timeViewOf(const Spectrum& heard, Band band);

struct TimeViews {
    TimeView before;
    TimeView after; ///< with the filters' attenuation undone
};

/// At the position with this number, with all speakers of `bass` playing and every input carrying
/// the same signal.
TimeViews timeViewsAt(const BassResponses& bass, int position, const Filters& filters, Band band);

} // namespace evenseat
