#pragma once

#include "measurement/device/audio_device.h"
#include "measurement/take_report.h"

#include <span>

namespace evenseat {

// What shows in the samples themselves, before any response is worked out.

/// Dropouts and clipping, as soon as they happen.
std::optional<Fault> streamFault(const StreamState& state, const std::vector<int>& inputs);

/// Exact silence, or values that are not numbers, in a whole recording.
std::optional<Fault> emptinessFault(std::span<const float> recording, int input);

/// Clipping at any level, gaps, or a lost input, in the part of a recording that holds the signal.
std::optional<Fault> sampleFault(std::span<const float> sound, int input, double rateHz);

} // namespace evenseat
