#pragma once

#include "measurement/device/audio_device.h"
#include "measurement/levels.h"

namespace evenseat {

/// Adds the peak and the RMS that each recording has from frame `start` up to `end`.
inline void addInputLevels(StreamState& state, const std::vector<Samples>& recordings,
                           std::size_t start, std::size_t end) {
    for (const Samples& recording : recordings) {
        const auto part = std::span(recording).subspan(start, end - start);
        state.inputPeaks.push_back(peakOf(part));
        state.inputRms.push_back(
            part.empty() ? 0 : float(std::sqrt(energyOf(part) / double(part.size()))));
    }
}

} // namespace evenseat
