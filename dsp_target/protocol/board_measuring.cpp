// The commands that play something else for a while: a measurement's route, or a test block.

#include "dsp_target/protocol/board.h"
#include "dsp_target/protocol/test_block.h"

namespace evenseat::dsp {
namespace {

constexpr std::uint32_t testMuteFadeMs = 100;
constexpr std::uint32_t testMuteHoldMs = 1000;

} // namespace

Outcome Board::beginRoute(Reader request) noexcept {
    Route route;
    if (!request(route) || !(route.threshold >= 0 && route.threshold <= 1) || route.turnCount < 0 ||
        route.turnCount > maxTurns)
        return Outcome::Malformed;
    for (const Turn& turn : std::span(route.turns).first(route.turnCount)) {
        if (turn.output < 0 || turn.output >= engine_.capacity().outputs || turn.frames < 1 ||
            turn.frames > maxTurnFrames)
            return Outcome::Malformed;
    }
    route.hasOwnProtection = !request.rest().empty();
    PassBands bands{};
    if (!request.optional(bands))
        return Outcome::Malformed;
    for (int output = 0; output < maxOutputs; ++output) {
        if (!bands[output].suits(engine_.capacity().rateHz))
            return Outcome::Malformed;
        route.protection[output] = protectionFor(bands[output], engine_.capacity().rateHz);
    }
    if (endTrial() != Outcome::Done)
        return Outcome::Busy;
    engine_.beginRoute(route);
    routeRenewedMs_ = platform_.nowMs();
    return Outcome::Done;
}

Outcome Board::renewRoute(Writer& reply) noexcept {
    if (!routeRenewedMs_)
        return Outcome::NoRoute;
    routeRenewedMs_ = platform_.nowMs();
    reply(engine_.takeRouteState());
    return Outcome::Done;
}

Outcome Board::testBlock(Reader request, Writer& reply) noexcept {
    TestBlock block;
    if (!request(block) || !isWithinLimits(block, engine_.capacity().outputs))
        return Outcome::Malformed;
    if (routeRenewedMs_)
        return Outcome::OutOfOrder;
    if (endTrial() != Outcome::Done)
        return Outcome::Busy;
    if (!player_.hasDesign())
        return Outcome::EmptyPreset;

    const std::uint32_t nowMs = platform_.nowMs();
    testMute_ = TestMute{testMute_ ? testMute_->beganMs : nowMs, nowMs};
    player_.setTestMuted(true);
    if (platform_.audio().running && nowMs - testMute_->beganMs < testMuteFadeMs)
        return Outcome::Busy;
    if (!platform_.holdAudio())
        return Outcome::AudioNotHeld;

    const Levels before = engine_.takeLevels();
    reply(runTestBlock(engine_, block));
    const Levels after = engine_.takeLevels();
    platform_.releaseAudio();
    for (int output = 0; output < maxOutputs; ++output)
        testClips_[output] += after.clips[output] - before.clips[output];
    testMute_->renewedMs = platform_.nowMs();
    return Outcome::Done;
}

void Board::checkTestMuteTimeout() noexcept {
    if (testMute_ && platform_.nowMs() - testMute_->renewedMs > testMuteHoldMs) {
        testMute_.reset();
        player_.setTestMuted(false);
    }
}

void Board::endRoute() noexcept {
    routeRenewedMs_.reset();
    engine_.endRoute();
}

void Board::checkRouteLease() noexcept {
    if (!routeRenewedMs_ || platform_.nowMs() - *routeRenewedMs_ <= routeLeaseMs)
        return;
    engine_.setMuted(true); // before storing the mute, which can be slow
    endRoute();
    player_.setMode(BoardMode::Muted);
    leaseExpired_ = true;
}

} // namespace evenseat::dsp
