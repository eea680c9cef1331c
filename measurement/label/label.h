// A test file states its own options in a *label*: a few seconds of noise-like sound before the
// test signal, and again after it. Files stay on users' sticks, so the format must never change.
#pragma once

#include "measurement/label/label_code.h"
#include "measurement/take.h"

namespace evenseat {

/// A test file's sample rate, unless the settings give one.
inline constexpr double fileRateHz = 48000;

struct TestFileLabel {
    TakeSettings settings;         ///< without calibrations
    std::map<int, Band> safeBands; ///< of every speaker that plays, by its number

    bool operator==(const TestFileLabel&) const = default;
};

TestFileLabel labelOf(const MeasurePlan& plan);

/// Numbers keep seven significant digits.
Bits bitsOf(const TestFileLabel& label);

/// Empty for bits that describe no valid test file.
std::optional<TestFileLabel> labelFrom(const Bits& bits);

/// excitationChannels(plan) between two copies of its label. The first also gives a player or an
/// amplifier time to wake up.
SoundChannels labelledTestFile(const MeasurePlan& plan);

/// The label in a recording of such a file, at any sample rate. Empty if none can be read.
std::optional<TestFileLabel> findLabel(const Samples& recording, double rateHz,
                                       const Progress& progress = {});

} // namespace evenseat
