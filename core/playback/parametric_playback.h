#pragma once

#include "core/model/filters.h"
#include "core/signal/biquad.h"
#include "core/signal/frequency_grid.h"

namespace evenseat {

/// By the bilinear transform, with the centre kept in place (R. Bristow-Johnson's form).
Biquad biquadOf(const PeakingBand& band, int rateHz);

/// With the channel's gain, polarity and delay.
Spectrum responseOf(const ParametricChannel& channel, int rateHz, const FrequencyGrid& grid);

/// Plays signals as a processor would, in the manner of dsp::OfflineRenderer. It has no limiter.
/// Delays are rounded to whole samples.
class ParametricRenderer {
public:
    /// The filters must be parametric. Throws an Error for a rate outside 16 to 192 kHz.
    ParametricRenderer(const Filters& filters, int rateHz);

    /// Continues the stream, and returns as many frames of the outputs, interleaved. One channel
    /// feeds every input.
    Samples render(std::span<const float> interleaved, int channels);
    Samples renderTail();

    /// Until the slowest band has died away by 100 dB.
    int tailFrames() const { return tailFrames_; }

private:
    struct Output {
        std::vector<double> inputGains = {};
        std::vector<RunningBiquad> sections = {};
        Samples waiting = {}; ///< the delay, oldest first
    };

    std::vector<Output> outputs_;
    int tailFrames_ = 0;
};

} // namespace evenseat
