#pragma once

#include "core/base/progress.h"
#include "core/model/measurement.h"
#include "core/room/simulated_cabin.h"
#include "measurement/device/audio_device.h"
#include "measurement/measure_settings.h"

namespace evenseat {

/// One take with the usual signal and timing, for callers that need no report.
/// Throws an Error for bad settings, and for a take that is refused.
Measurement measure(AudioDevice& device, const MeasureSettings& settings,
                    const Progress& progress = {});

/// Measures every speaker and position of the simulated cabin, in a fraction of a second.
Measurement measureSimulatedCabin(const Progress& progress = {}, const CabinModel& model = {});

} // namespace evenseat
