#pragma once

#include "core/model/filters.h"
#include "dsp_target/engine/filter_set.h"

namespace evenseat {

/// Filters as an engine at one sample rate takes them.
struct BoardFilters {
    dsp::FilterLayout layout;
    std::vector<float> taps;

    dsp::FilterSet view() const { return {layout, taps}; }
};

/// Throws an Error for a design that no board plays, whatever its rate.
void requireBoardDesign(const Filters& filters);

/// At 48 kHz the taps pass unchanged; other rates get taps with the same response.
/// Throws an Error for a rate outside 16 to 96 kHz, or more speakers than an engine has outputs.
BoardFilters fitToBoard(const Filters& filters, int rateHz);

/// The whole impulse response of every path as an engine at `rateHz` plays it, with the upper band,
/// latency and attenuation: [speaker number - 1][input], of one length. From 16 to 192 kHz.
std::vector<std::vector<Samples>> impulseResponses(const Filters& filters, int rateHz);

} // namespace evenseat
