#pragma once

#include "measurement/device/audio_device.h"
#include "measurement/response/take_responses.h"
#include "measurement/take_report.h"
#include "measurement/timing/timing.h"

#include <span>

namespace evenseat {

// These three checks look at the samples themselves, before any response is computed.

/// Dropouts and clipping, as soon as they happen.
std::optional<Fault> streamFault(const StreamState& state, const std::vector<int>& inputs);

/// Exact silence, or values that are not numbers, in a whole recording.
std::optional<Fault> noSignalFault(std::span<const float> recording, int input);

/// Clipping at any level, gaps, or a lost input, in the part of a recording that holds the signal.
std::optional<Fault> sampleFault(std::span<const float> sound, int input, double rateHz);

/// Reports the signal-to-noise ratios, the distortion, and the faults that the responses show.
TakeReport judgeResponses(const Cabin& cabin, const TakeResponses& responses, double rateHz);

/// Adds the drift to a report, and the faults that the timing shows.
void judgeTiming(const Drift& drift, TimingMode mode, TakeReport& report);

/// Adds a fault, keeping the worst faults first, and updates the verdict.
void addFault(TakeReport& report, Fault fault);

/// Finds pairs of outputs whose responses differ only by a gain, at every microphone and in every
/// octave. Speakers that mirror each other are alike in the bass, but not to that degree.
std::vector<Fault> sameSpeakerFaults(const Cabin& cabin, const TakeResponses& responses,
                                     double rateHz);

} // namespace evenseat
