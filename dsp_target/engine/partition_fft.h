#pragma once

#include "dsp_target/engine/arena.h"

struct kiss_fftr_state;

namespace evenseat::dsp {

/// The real transform of two partitions; the engine's only use of KissFFT. For one thread.
///
/// A spectrum is as long as its signal: the real parts, then the imaginary ones, so that products
/// vectorize. The Nyquist bin stands in place of bin 0's imaginary part.
class PartitionFft {
public:
    /// `partition` is a power of two; for other sizes KissFFT may allocate.
    PartitionFft(int partition, Arena& arena) noexcept;

    void forward(const float* signal, float* spectrum) noexcept;

    /// Not scaled: there and back multiplies by the length. May work in place.
    void inverse(const float* spectrum, float* signal) noexcept;

private:
    int partition_;
    kiss_fftr_state* forward_;
    kiss_fftr_state* inverse_;
    void* bins_;
};

} // namespace evenseat::dsp
