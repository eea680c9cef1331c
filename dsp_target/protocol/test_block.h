#pragma once

#include "dsp_target/engine/engine.h"
#include "dsp_target/protocol/messages.h"

namespace evenseat::dsp {

bool isWithinLimits(const TestBlock& block, int outputs) noexcept;

/// What the engine's filters make of a block that is within limits, whether it is muted or bypassed
/// or not. Its audio must be stopped. It is left as it was set, with no trace of the block to ring.
TestAnswer runTestBlock(Engine& engine, const TestBlock& block) noexcept;

} // namespace evenseat::dsp
