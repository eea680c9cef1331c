#pragma once

#include "measurement/device/audio_device.h"
#include "measurement/levels.h"

#include <cmath>

namespace evenseat {

/// Smooths changes of Playback::liveGain with a one-pole filter. Safe in an audio callback.
class GainSmoother {
public:
    explicit GainSmoother(const Playback& playback)
        : target_(playback.liveGain), gain_(target_ ? target_->load() : 1),
          coefficient_(1 - std::exp(-1 / (timeConstantS * playback.rateHz))) {}

    /// The gain for the next frame.
    float next() noexcept {
        if (target_)
            gain_ += coefficient_ * (target_->load(std::memory_order_relaxed) - gain_);
        return float(gain_);
    }

private:
    static constexpr double timeConstantS = 0.03;

    std::shared_ptr<const std::atomic<float>> target_;
    double gain_;
    double coefficient_;
};

/// Adds what each recording has from frame `start` up to `end`, with its peak and its RMS.
inline void addInputLevels(StreamState& state, const std::vector<Samples>& recordings,
                           std::size_t start, std::size_t end) {
    for (const Samples& recording : recordings) {
        const auto part = std::span(recording).subspan(start, end - start);
        state.newSamples.push_back(part);
        state.inputPeaks.push_back(peakOf(part));
        state.inputRms.push_back(
            part.empty() ? 0 : float(std::sqrt(energyOf(part) / double(part.size()))));
    }
}

} // namespace evenseat
