#pragma once

#include "dsp_target/engine/fade.h"
#include "dsp_target/engine/route.h"

#include <atomic>

namespace evenseat::dsp {

/// Follows a Route through the input. The threads are those of Engine.
class Router {
public:
    Router(std::uint32_t rateHz, Arena& arena) noexcept;

    // For the control thread.
    void start(const Route& route) noexcept;
    RouteState takeState() noexcept;

    /// Takes the next chunk, which starts `offset` frames into `inputs`.
    void listen(std::span<const float* const> inputs, int offset, int frames) noexcept;
    /// Adds an output's share of that chunk.
    void addTo(int output, float* out, int frames) const noexcept;
    bool isClosed() const noexcept { return opening_.staysOff(); }

private:
    void takeUpNewRoute() noexcept;
    void follow(float size) noexcept;
    bool hasTurn() const noexcept { return !lost_ && turnsDone_ < route_.turnCount; }

    // An odd edition is being written. Editions keep a half-written route from being followed.
    std::atomic<std::uint32_t> edition_ = 0;
    std::atomic<float> nextThreshold_ = 0;
    std::atomic<int> nextTurnCount_ = 0;
    std::array<std::atomic<int>, maxTurns> nextOutputs_{};
    std::array<std::atomic<int>, maxTurns> nextFrames_{};

    std::atomic<std::uint32_t> followedEdition_ = 0;
    std::atomic<int> turnsDone_ = 0;
    std::atomic<bool> lost_ = false;
    std::atomic<float> inputPeak_ = 0;

    int framesPerMs_;
    Route route_;
    int sinceOnset_ = 0; ///< 0 until the turn's sound has come
    int sinceSound_ = 0;
    int openOutput_ = 0;
    Fade opening_;
    float* sum_;
    float* routed_;
};

} // namespace evenseat::dsp
