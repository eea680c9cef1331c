#include "dsp_target/engine/router.h"

#include "dsp_target/engine/sanitized.h"

namespace evenseat::dsp {
namespace {

constexpr int silenceMs = 60;  // longer than half a cycle of the lowest bass
constexpr int clickMs = 30;    // a sound card may click as it starts
constexpr int overrunMs = 100; // more than clocks drift in a turn
static_assert(overrunMs + silenceMs + 2 * Fade::lengthMs < turnGapMs);

} // namespace

Router::Router(std::uint32_t rateHz, Arena& arena) noexcept
    : framesPerMs_(static_cast<int>(rateHz / 1000)), opening_(rateHz, arena),
      sum_(arena.take<float>(maxChunkFrames)), routed_(arena.take<float>(maxChunkFrames)) {}

void Router::start(const Route& route) noexcept {
    ++edition_;
    nextThreshold_ = route.threshold;
    nextTurnCount_ = route.turnCount;
    for (int turn = 0; turn < route.turnCount; ++turn) {
        nextOutputs_[turn] = route.turns[turn].output;
        nextFrames_[turn] = route.turns[turn].frames;
    }
    ++edition_;
}

RouteState Router::takeState() noexcept {
    const float peak = inputPeak_.exchange(0);
    if (followedEdition_ != edition_)
        return {0, false, peak};
    return {turnsDone_, lost_, peak};
}

void Router::takeUpNewRoute() noexcept {
    const std::uint32_t edition = edition_;
    if (edition == followedEdition_)
        return;
    route_.threshold = nextThreshold_;
    route_.turnCount = nextTurnCount_;
    for (int turn = 0; turn < route_.turnCount; ++turn)
        route_.turns[turn] = {nextOutputs_[turn], nextFrames_[turn]};
    turnsDone_ = 0;
    lost_ = false;
    sinceOnset_ = 0;
    if (edition % 2 == 0 && edition == edition_)
        followedEdition_ = edition;
    else
        route_.turnCount = 0;
}

void Router::follow(float size) noexcept {
    const bool sounds = size > route_.threshold;
    if (sinceOnset_ == 0 && !sounds)
        return;
    ++sinceOnset_;
    sinceSound_ = sounds ? 0 : sinceSound_ + 1;

    const int heard = sinceOnset_ - sinceSound_;
    const int expected = route_.turns[turnsDone_].frames;
    if (heard - expected > overrunMs * framesPerMs_) {
        lost_ = true;
    } else if (sinceSound_ >= silenceMs * framesPerMs_) {
        if (heard < std::min(clickMs * framesPerMs_, expected / 2)) {
            sinceOnset_ = 0;
        } else if (sinceOnset_ >= expected) { // until then, silence is a pause within the turn
            sinceOnset_ = 0;
            if (heard < expected - expected / 4)
                lost_ = true;
            else
                ++turnsDone_;
        }
    }
}

void Router::listen(std::span<const float* const> inputs, int offset, int frames) noexcept {
    takeUpNewRoute();
    float peak = 0;
    for (int i = 0; i < frames; ++i) {
        sum_[i] = 0;
        for (const float* input : inputs)
            sum_[i] += sanitized(input[offset + i]);
        peak = std::max(peak, std::abs(sum_[i]));
        if (hasTurn())
            follow(std::abs(sum_[i]));
    }
    if (peak > inputPeak_)
        inputPeak_ = peak;

    // One output has closed before the next opens.
    const int wanted = hasTurn() ? route_.turns[turnsDone_].output : -1;
    if (opening_.staysOff())
        openOutput_ = wanted;
    opening_.advance(wanted >= 0 && wanted == openOutput_, frames);
    std::fill_n(routed_, frames, 0.0F);
    opening_.blend(routed_, sum_, frames);
}

void Router::addTo(int output, float* out, int frames) const noexcept {
    for (int i = 0; output == openOutput_ && i < frames; ++i)
        out[i] += routed_[i];
}

} // namespace evenseat::dsp
