#pragma once

#include "core/model/design_settings.h"
#include "core/verify/verification.h"

namespace evenseat {

/// The part of 40 Hz to 12 kHz that the speakers may play and that the sample rate holds.
Band fullRangeOf(const Measurement& measurement);

/// What a design with these settings tunes.
inline Band tunedBandOf(const Measurement& measurement, const DesignSettings& settings) {
    return settings.range == DesignRange::Full ? fullRangeOf(measurement) : settings.band;
}

/// The curves without filters and the predicted ones, at these positions. Nothing is measured.
RangeComparison predictOver(Band band, const std::vector<int>& positions,
                            const Measurement& measurement, const Filters& filters,
                            const std::vector<int>& fedInputs);

/// As compareWithPrediction(), over the full range of both measurements. Empty if that ends within
/// an octave of the top of `bass`.
std::optional<RangeComparison> compareFullRange(const Measurement& heard,
                                                const Measurement& measurement,
                                                const Filters& filters,
                                                const std::vector<int>& fedInputs, Band bass);

} // namespace evenseat
