#pragma once

#include "dsp_target/engine/capacity.h"
#include "dsp_target/engine/convolver.h"
#include "dsp_target/engine/rate_converter.h"

#include <optional>

namespace evenseat::dsp {

/// The transforms of one thread.
struct Transforms {
    Transforms(const Capacity& capacity, Arena& arena) noexcept : bass(bassPartition, arena) {
        if (capacity.driverTaps > 0)
            driver.emplace(driverPartition, arena);
    }

    PartitionFft bass;
    std::optional<PartitionFft> driver;
};

/// Scratch that the audio thread uses for one channel after another.
struct Workspace {
    Workspace(const Capacity& capacity, Arena& arena) noexcept
        : buffers(arena), transforms(capacity, arena) {}

    StageBuffers buffers;
    Transforms transforms;
};

} // namespace evenseat::dsp
