#pragma once

#include "core/base/units.h"
#include "core/model/level_curve.h"

#include <span>

namespace evenseat {

/// A sound's power in slices of 1/48 octave, which add up to the usual fractional-octave bands.
/// Such bands widen with frequency, so pink noise reads flat.
class BandSpectrum {
public:
    BandSpectrum() = default;
    /// Of bins `stepHz` apart from 0 Hz, over as many slices as fit in `range`. A bin's power is
    /// spread over its width.
    BandSpectrum(std::span<const double> binPowers, double stepHz, Band range);

    bool empty() const { return powers_.empty(); }

    /// Adds a share of a spectrum of the same range. An empty spectrum counts as silence.
    void add(const BandSpectrum& other, double share);

    /// Each whole band's RMS level in dBFS, at centres that include 1 kHz. `bandsPerOctave`
    /// divides 24.
    LevelCurve levels(int bandsPerOctave) const;

private:
    int firstSlice_ = 0; ///< slice 0 starts at 1 kHz
    std::vector<double> powers_;
};

/// How far `heard` lies above `reference` at each of its points within `band`.
std::vector<double> excessDb(const LevelCurve& heard, const LevelCurve& reference, Band band);

} // namespace evenseat
