#pragma once

#include "core/base/progress.h"
#include "core/model/measurement.h"
#include "measurement/device/audio_device.h"
#include "measurement/measure_settings.h"

namespace evenseat {

/// Plays a maximum-length sequence through each speaker in turn, within one stream, and records all
/// microphones at once. The responses share one time base, with the stream's latency taken off.
/// Blocks until done; cancelling through `progress` silences the outputs at once.
/// Throws an Error for bad settings, exact silence, clipping and dropouts.
Measurement measure(AudioDevice& device, const MeasureSettings& settings,
                    const Progress& progress = {});

/// Measures every speaker and position of the simulated cabin, in a fraction of a second.
Measurement measureSimulatedCabin(const Progress& progress = {});

} // namespace evenseat
