#pragma once

#include "core/model/filters.h"
#include "core/signal/frequency_grid.h"

namespace evenseat {

/// y[n] = b0 x[n] + b1 x[n-1] + b2 x[n-2] - a1 y[n-1] - a2 y[n-2]
struct Biquad {
    double b0 = 1;
    double b1 = 0;
    double b2 = 0;
    double a1 = 0;
    double a2 = 0;
};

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
    struct Section {
        Biquad biquad;
        std::array<double, 2> state = {};
    };
    struct Output {
        std::vector<double> inputGains = {};
        std::vector<Section> sections = {};
        Samples waiting = {}; ///< the delay, oldest first
    };

    std::vector<Output> outputs_;
    int tailFrames_ = 0;
};

} // namespace evenseat
