#pragma once

#include "dsp_target/engine/capacity.h"
#include "dsp_target/engine/workspace.h"

namespace evenseat::dsp {

/// The inputs' past, at the full rate and at the low one. It does not depend on the filters, so
/// both banks share it, and new filters have all of it from their first sample.
class InputHistory {
public:
    InputHistory(const Capacity& capacity, Arena& arena) noexcept;

    void reset() noexcept;

    /// Takes the chunk that starts `offset` frames into `inputs`.
    void append(std::span<const float* const> inputs, int offset, Chunk chunk,
                Workspace& workspace) noexcept;

    /// Adds `gain` times an input to `out`: the last chunk, as it was `delayFrames` earlier.
    void addDelayed(int input, int delayFrames, float gain, Chunk chunk, float* out) const noexcept;

    Convolver<bassPartition>::Inputs lowRate(int inputs) const noexcept {
        return std::span(lowRate_).first(inputs);
    }

private:
    int inputs_;
    int halvings_;
    int ringSize_;      ///< whole chunks, so that writing one never wraps
    int ringWrite_ = 0; ///< where the last chunk ended
    std::array<float*, maxInputs> rings_{};
    std::array<RateConverter, maxInputs> down_;
    std::array<ConvolverInput<bassPartition>, maxInputs> lowRate_;
};

} // namespace evenseat::dsp
