#include "dsp_target/protocol/board.h"

namespace evenseat::dsp {
namespace {

EncodedFrame replyTo(const Frame& request, Outcome outcome, Bytes body = {}) noexcept {
    return EncodedFrame(
        {protocolVersion, request.command, true, request.sequence, Writer(outcome, body).bytes()});
}

} // namespace

Board::Board(const Name& name, Platform& platform, Storage& storage, Engine& engine,
             std::span<float> bank, std::span<Biquad> biquadBank) noexcept
    : name_(name), platform_(platform), engine_(engine), bank_(bank), biquadBank_(biquadBank),
      player_(engine, storage, bank, biquadBank) {}

void Board::receive(Bytes bytes) noexcept {
    checkRouteLease();
    checkTestMuteTimeout();
    if (platform_.nowMs() - trialRenewedMs_ > trialLeaseMs)
        endTrial();
    for (const std::uint8_t byte : bytes) {
        if (const auto frame = parser_.take(byte); frame && !frame->isReply)
            answer(*frame);
    }
}

BoardStatus Board::status() noexcept {
    BoardStatus status = player_.status();
    if (leaseExpired_ && status.fault == BoardFault::None)
        status.fault = BoardFault::LeaseExpired;
    const AudioState audio = platform_.audio();
    const Levels levels = engine_.takeLevels();
    status.meters = {audio.running, audio.load, audio.dropouts, levels.peaks, levels.clips};
    for (int output = 0; output < maxOutputs; ++output)
        status.meters.clips[output] -= testClips_[output];
    return status;
}

void Board::answer(const Frame& request) noexcept {
    if (request.version != protocolVersion)
        return platform_.send(replyTo(request, Outcome::WrongVersion).bytes());
    if (platform_.nowMs() - lastRequestMs_ > sessionTimeoutMs) {
        lastSequence_.reset();
        upload_.reset();
    }

    std::int32_t advance = 1;
    if (request.command != Command::Hello) {
        if (!lastSequence_)
            return platform_.send(replyTo(request, Outcome::NeedHello).bytes());
        advance = static_cast<std::int32_t>(request.sequence - *lastSequence_);
    }
    if (advance < 0) // a stale duplicate of an earlier request
        return;
    if (advance > 0) { // 0 is a retry, which only gets the last reply again
        Writer body;
        const Outcome outcome = run(request.command, Reader(request.payload), body);
        lastReply_ = replyTo(request, outcome, body.bytes());
        lastSequence_ = request.sequence;
    }
    lastRequestMs_ = platform_.nowMs();
    platform_.send(lastReply_.bytes());
}

Outcome Board::run(Command command, Reader request, Writer& reply) noexcept {
    switch (command) {
    case Command::Hello:
        reply(info());
        return Outcome::Done;
    case Command::Status:
        reply(status());
        return Outcome::Done;
    case Command::SetMode:
        return setMode(request);
    case Command::SelectPreset:
        return selectPreset(request);
    case Command::BeginUpload:
        return beginUpload(request);
    case Command::UploadTaps:
        return uploadTaps(request);
    case Command::CheckUpload:
        return checkUpload(reply);
    case Command::CommitUpload:
        return commitUpload(request);
    case Command::BeginRoute:
        return beginRoute(request);
    case Command::RenewRoute:
        return renewRoute(reply);
    case Command::EndRoute:
        endRoute();
        return Outcome::Done;
    case Command::TestBlock:
        return testBlock(request, reply);
    case Command::ReadDesign:
        return readDesign(request, reply);
    case Command::UploadBiquads:
        return uploadBiquads(request);
    case Command::TryUpload:
        return tryUpload(request);
    case Command::RenewTrial:
        renewTrial();
        return Outcome::Done;
    case Command::EndTrial:
        return endTrial();
    }
    return Outcome::UnknownCommand;
}

BoardInfo Board::info() const noexcept {
    const Capacity& capacity = engine_.capacity();
    return {.name = name_,
            .rateHz = capacity.rateHz,
            .inputs = capacity.inputs,
            .outputs = capacity.outputs,
            .maxLatencyFrames = capacity.latencyFrames,
            .maxBassTaps = capacity.bassTaps,
            .maxDriverTaps = capacity.driverTaps,
            .gainLimitDb = gainLimitDb,
            .features = routingFeature | testingFeature |
                        (biquadBank_.empty() ? 0 : channelsFeature | trialsFeature),
            .maxBiquads = capacity.biquads,
            .maxChannelDelayFrames = capacity.channelDelayFrames};
}

Outcome Board::setMode(Reader request) noexcept {
    BoardMode mode{};
    if (!request(mode) || mode > BoardMode::Bypassed)
        return Outcome::Malformed;
    renewTrial();
    const Outcome outcome = player_.setMode(mode);
    if (outcome == Outcome::Done || mode == BoardMode::Muted) {
        leaseExpired_ = false;
        endRoute();
    }
    return outcome;
}

Outcome Board::selectPreset(Reader request) noexcept {
    int preset = 0;
    CrossoverRemoval removal = CrossoverRemoval::Refused;
    if (!request(preset) || !request.optional(removal) || !isPreset(preset))
        return Outcome::Malformed;
    if (!readyToSwap())
        return Outcome::Busy;
    upload_.reset();
    return player_.select(preset, removal);
}

bool Board::readyToSwap() noexcept {
    if (engine_.isSwapping() && !platform_.audio().running)
        engine_.reset(); // no audio will come to finish the fade
    return !engine_.isSwapping();
}

} // namespace evenseat::dsp
