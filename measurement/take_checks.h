#pragma once

#include "measurement/device/audio_device.h"

namespace evenseat {

// Each of these throws an Error that names what spoils the take.

/// Dropouts and clipping, as soon as they happen.
void checkStream(const StreamState& state, const std::vector<int>& inputs);

/// The same over a whole take, and also exact silence and values that are not numbers.
void checkTake(const Take& take);

/// An input that heard noise alone. `responses` are [input][turn].
void checkSignalHeard(const std::vector<std::vector<Samples>>& responses,
                      const std::vector<int>& inputs);

/// Sound that came back after the recording may have ended.
void checkLatency(double latencyS);

} // namespace evenseat
