#pragma once

// For processors without FIR filters, which offer gain, delay, polarity and parametric bands.

#include <optional>
#include <string>
#include <vector>

namespace evenseat {

/// Gain, delay and polarity act on a speaker's whole range, so the user says how far they may go.
struct ParametricSettings {
    std::string dsp = {};                  ///< a name from dspProfiles(); empty for the default
    int bands = 10;                        ///< the most for each speaker
    std::optional<double> maxDelayMs = {}; ///< where less than the processor and the latency allow
    double maxTrimDb = 3;                  ///< how far a speaker's gain may move either way
    bool mayInvert = true;

    bool operator==(const ParametricSettings&) const = default;
};

inline constexpr int maxParametricBands = 30;
inline constexpr double highestTrimDb = 12;

/// A bell whose Q is taken at half its gain in decibels, so that a cut mirrors a boost.
struct PeakingBand {
    double hz = 100;
    double gainDb = 0;
    double q = 1;

    bool operator==(const PeakingBand&) const = default;
};

struct ParametricChannel {
    double gainDb = 0;
    double delayMs = 0;
    bool inverted = false;
    std::vector<PeakingBand> bands = {};

    bool operator==(const ParametricChannel&) const = default;
};

/// Just what is entered into the processor, so each gain includes the shared attenuation.
struct ParametricFilters {
    std::string dsp = {};                         ///< the profile that they were designed within
    int rateHz = 48000;                           ///< that the processor runs at
    std::vector<ParametricChannel> channels = {}; ///< [speaker number - 1]

    bool operator==(const ParametricFilters&) const = default;
};

} // namespace evenseat
