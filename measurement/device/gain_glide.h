#pragma once

#include "measurement/device/audio_device.h"

#include <cmath>

namespace evenseat {

/// Follows Playback::liveGain without a click. Safe in an audio callback.
class GainGlide {
public:
    explicit GainGlide(const Playback& playback)
        : target_(playback.liveGain), gain_(target_ ? target_->load() : 1),
          share_(1 - std::exp(-1 / (timeConstantS * playback.rateHz))) {}

    /// The gain for the next frame.
    float next() noexcept {
        if (target_)
            gain_ += share_ * (target_->load(std::memory_order_relaxed) - gain_);
        return float(gain_);
    }

private:
    static constexpr double timeConstantS = 0.03;

    std::shared_ptr<const std::atomic<float>> target_;
    double gain_;
    double share_;
};

} // namespace evenseat
