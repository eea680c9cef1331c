#pragma once

#include "dsp_target/engine/convolver.h"
#include "dsp_target/engine/rate_converter.h"

namespace evenseat::dsp {

/// The transforms of one thread.
struct Transforms {
    explicit Transforms(Arena& arena) noexcept
        : bass(bassPartition, arena), driver(driverPartition, arena) {}

    PartitionFft bass;
    PartitionFft driver;
};

/// Scratch that the audio thread uses for one channel after another.
struct Workspace {
    explicit Workspace(Arena& arena) noexcept : buffers(arena), transforms(arena) {}

    StageBuffers buffers;
    Transforms transforms;
};

} // namespace evenseat::dsp
