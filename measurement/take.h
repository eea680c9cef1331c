#pragma once

#include "core/base/progress.h"
#include "measurement/plan.h"
#include "measurement/take_report.h"

namespace evenseat {

/// The Position::timeBase of all that a loopback has timed. Every other take has one of its own.
inline constexpr int loopbackTimeBase = 0;

struct TakeResult {
    TakeReport report;
    /// Every speaker of the plan at this take's positions. Empty if the take was refused.
    Measurement measurement = {};
};

/// What a take is doing, for meters.
struct TakeState {
    double fractionDone = 0;            ///< of the sound
    int speaker = 0;                    ///< the one that is playing, or 0
    std::vector<float> inputPeaks = {}; ///< since the last report, in the order of the microphones
};

/// Called often, on the thread that runs the take. If it throws, the sound stops at once.
using TakeWatcher = std::function<void(const TakeState&)>;

/// Sound as a file holds it.
struct SoundChannels {
    double rateHz = 0;
    std::vector<Samples> channels; ///< of equal length; index 0 is output or input 1
};

/// Plays and judges plan.takes[takeIndex]. Blocks until done; cancelling through `progress`
/// silences the outputs at once. What spoils the sound is in the report. Bad settings throw an
/// Error, as does a device that fails or is unplugged.
TakeResult runTake(AudioDevice& device, const MeasurePlan& plan, std::size_t takeIndex,
                   const Progress& progress = {}, const TakeWatcher& watcher = {});

/// How long a take of the plan lasts, with the silence before and after.
double takeSeconds(const MeasurePlan& plan, double defaultRateHz);

/// What a take plays, with a channel for every output up to the highest in use. The plan's takes
/// do not matter.
SoundChannels excitationChannels(const MeasurePlan& plan);

/// Judges a recording of excitationChannels(plan) as plan.takes[takeIndex]. It may start early, run
/// long, and have another clock and another sample rate.
TakeResult processRecording(const SoundChannels& recording, const MeasurePlan& plan,
                            std::size_t takeIndex, const Progress& progress = {});

/// `finished` with the positions of `take` added, or replaced if they are there. `finished` may be
/// empty. Throws an Error if the take was refused, or has other speakers. A take at another sample
/// rate is resampled.
Measurement mergeTake(const Measurement& finished, const TakeResult& take);

/// Whether `finished` holds every position of the take.
bool isFinished(const PlannedTake& take, const Measurement& finished);

} // namespace evenseat
