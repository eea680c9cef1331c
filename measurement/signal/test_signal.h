#pragma once

#include "measurement/signal/periodic.h"
#include "measurement/take_settings.h"

namespace evenseat {

inline constexpr int highestHarmonic = 5;

/// One period of what a speaker is given.
struct TestSignal {
    Band band;       ///< there is nothing outside it
    Band judgedBand; ///< the part that matters most
    std::vector<double> period = {};
    Spectrum harmonics = {};
    Spectrum inverse = {};  ///< at the same harmonics; fades out at the very ends of the band
    double sweepFrames = 0; ///< in which a sweep's frequency grows e times; 0 for an MLS

    /// How long before the response a sweep puts this order of distortion.
    double harmonicLeadFrames(double order) const { return sweepFrames * std::log(order); }
};

/// What can be played of a speaker's band at this rate.
Band playableBand(Band speakerBand, double rateHz);

TestSignal makeTestSignal(const TakeSettings& settings, Band speakerBand, int order, double rateHz);

/// Turns a recorded period into an impulse response that is early by `advanceFrames`.
CircularFilter deconvolver(const TestSignal& signal, double advanceFrames = 0);

} // namespace evenseat
