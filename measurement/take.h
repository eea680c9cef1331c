#pragma once

#include "core/base/progress.h"
#include "measurement/plan.h"
#include "measurement/take_report.h"

namespace evenseat {

/// The Position::timeBase shared by all takes timed by a loopback. Every other take has its own.
inline constexpr int loopbackTimeBase = 0;

struct TakeResult {
    TakeReport report;
    /// Every speaker of the plan at this take's positions. Empty if the take was refused.
    Measurement measurement = {};
};

/// What a take is doing, for meters.
struct TakeState {
    double fractionDone = 0;            ///< of the playback
    int speaker = 0;                    ///< the one that is playing, or 0
    std::vector<float> inputPeaks = {}; ///< since the last report, in the order of the microphones
};

/// Called often, on the thread that runs the take. If it throws, the sound stops at once.
using TakeWatcher = std::function<void(const TakeState&)>;

/// Multichannel audio, as in a WAV file.
struct SoundChannels {
    double rateHz = 0;
    std::vector<Samples> channels; ///< of equal length; index 0 is output or input 1
};

/// Plays, records and checks plan.takes[takeIndex]. Blocks until done; cancelling through
/// `progress` silences the outputs at once. Faults in the recording go into the report. Bad
/// settings throw an Error, as does a device that fails or is unplugged.
TakeResult runTake(AudioDevice& device, const MeasurePlan& plan, std::size_t takeIndex,
                   const Progress& progress = {}, const TakeWatcher& watcher = {});

/// How long a take of the plan lasts, with the silence before and after.
double takeSeconds(const MeasurePlan& plan, double defaultRateHz);

/// The test signal of a take, with an audio channel for every output up to the highest in use. The
/// plan's list of takes is ignored.
SoundChannels excitationChannels(const MeasurePlan& plan);

/// Whether a plan's options are known to be those of the signal that was recorded.
enum class PlanOptions { Known, Assumed };

/// Processes a recording of excitationChannels(plan) as plan.takes[takeIndex]. It may start early,
/// run long, and have another clock and another sample rate. Assumed options are checked against
/// the sound.
TakeResult processRecording(const SoundChannels& recording, const MeasurePlan& plan,
                            std::size_t takeIndex, const Progress& progress = {},
                            PlanOptions options = PlanOptions::Known);

/// `finished` with the positions of `take` added, or replaced if they are there. `finished` may be
/// empty. Throws an Error if the take was refused, or has other speakers. A take at another sample
/// rate is resampled.
Measurement mergeTake(const Measurement& finished, const TakeResult& take);

/// Whether `finished` holds every position of the take.
bool isFinished(const PlannedTake& take, const Measurement& finished);

} // namespace evenseat
