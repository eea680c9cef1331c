#pragma once

// The stages of rate_stages.h in polyphase form: no sample that is dropped or zero is worked on.

#include "dsp_target/engine/arena.h"
#include "dsp_target/engine/chunk.h"

#include <utility>

namespace evenseat::dsp {

/// Two buffers that every converter shares: a stage reads the front one, writes the back one, and
/// flips them. Each has room ahead of its samples, where a stage lays its history.
class StageBuffers {
public:
    explicit StageBuffers(Arena& arena) noexcept
        : front_(arena.take<float>(size)), back_(arena.take<float>(size)) {}

    float* front() const noexcept { return front_ + lead; }
    float* back() const noexcept { return back_ + lead; }
    void flip() noexcept { std::swap(front_, back_); }

private:
    static constexpr int lead = guardTaps.size();
    static constexpr int size = lead + maxChunkFrames + 1; // doubling may write one too many

    float* front_;
    float* back_;
};

/// One channel's way down to the low rate, or up from it.
class RateConverter {
public:
    enum class Direction : std::uint8_t { Down, Up };

    RateConverter() = default;
    RateConverter(Direction direction, std::uint32_t rateHz, Arena& arena) noexcept;

    void reset() noexcept;

    /// Replaces the samples at the buffers' front. `chunk` is at the full rate either way.
    void process(Chunk chunk, StageBuffers& buffers) noexcept;

    /// How many low-rate samples the response of one direction spans, at most.
    static constexpr int spanLowSamples = 43;

private:
    Direction direction_ = Direction::Down;
    int halvings_ = 0;
    int historySize_ = 0;
    float* history_ = nullptr; ///< of every stage, in the order that they run
};

} // namespace evenseat::dsp
