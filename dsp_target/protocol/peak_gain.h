#pragma once

#include "dsp_target/engine/filter_set.h"

namespace evenseat::dsp {

/// The most that any output amplifies a steady tone fed to all inputs in the worst phase.
///
/// The response is sampled four times as finely as the filters resolve, which can read 0.7 dB low.
/// A driver filter counts with its own highest gain, wherever that lies. Bypass counts too.
/// The filters must have passed checkFilters().
float peakGainDb(const FilterSet& filters) noexcept;

} // namespace evenseat::dsp
