#include "dsp_target/protocol/board.h"

#include "dsp_target/protocol/peak_gain.h"
#include "dsp_target/protocol/test_block.h"

namespace evenseat::dsp {
namespace {

constexpr std::uint32_t testMuteFadeMs = 100;
constexpr std::uint32_t testMuteHoldMs = 1000;

EncodedFrame replyTo(const Frame& request, Outcome outcome, Bytes body = {}) noexcept {
    return EncodedFrame(
        {protocolVersion, request.command, true, request.sequence, Writer(outcome, body).bytes()});
}

bool isPreset(int preset) noexcept {
    return preset >= 0 && preset < presetCount;
}

Outcome outcomeOf(LoadResult result) noexcept {
    switch (result) {
    case LoadResult::Ok:
        return Outcome::Done;
    case LoadResult::Malformed:
        return Outcome::Malformed;
    case LoadResult::NotFinite:
        return Outcome::NotFinite;
    case LoadResult::Unstable:
        return Outcome::Unstable;
    default:
        return Outcome::DoesNotFit;
    }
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

Outcome Board::beginUpload(Reader request) noexcept {
    upload_.reset();
    Upload upload;
    bool keepsBank = false;
    if (!request(upload.preset, upload.header) || !request.optional(keepsBank) ||
        !isPreset(upload.preset))
        return Outcome::Malformed;
    const FilterLayout& layout = upload.header.layout;
    const ChannelTable& channels = upload.header.channels;
    if (const LoadResult fit = checkLayout(layout, engine_.capacity()); fit != LoadResult::Ok)
        return outcomeOf(fit);
    if (channels.count != 0 && channels.count != layout.outputs)
        return Outcome::Malformed;
    if (const LoadResult fit = checkChannels(channels.used(), engine_.capacity());
        fit != LoadResult::Ok)
        return outcomeOf(fit);
    if (layout.tapCount() > bank_.size() || channels.biquadCount() > biquadBank_.size())
        return Outcome::DoesNotFit;
    if (keepsBank) { // the digest will tell whether it held what the host expects
        upload.tapsReceived = layout.tapCount();
        upload.biquadsReceived = channels.biquadCount();
    }
    upload_ = upload;
    return Outcome::Done;
}

/// Copies the request's values into `whole`, of which the first `received` have already come.
Outcome Board::receivePart(Reader request, auto whole, std::size_t& received) noexcept {
    constexpr std::size_t valueBytes = sizeof whole.front();
    std::uint32_t first = 0;
    if (!request(first) || request.rest().size() % valueBytes != 0)
        return Outcome::Malformed;
    if (first > received)
        return Outcome::OutOfOrder;
    const std::size_t count = request.rest().size() / valueBytes;
    if (first + count > whole.size())
        return Outcome::Malformed;
    std::ranges::copy(request.rest(), writableBytesOf(whole.subspan(first, count)).begin());
    received = std::max<std::size_t>(received, first + count);
    upload_->checkedDigest.reset();
    renewTrial();
    return Outcome::Done;
}

Outcome Board::uploadTaps(Reader request) noexcept {
    if (!upload_)
        return Outcome::OutOfOrder;
    return receivePart(request, bank_.first(upload_->header.layout.tapCount()),
                       upload_->tapsReceived);
}

Outcome Board::uploadBiquads(Reader request) noexcept {
    if (!upload_)
        return Outcome::OutOfOrder;
    return receivePart(request, biquadBank_.first(upload_->header.channels.biquadCount()),
                       upload_->biquadsReceived);
}

Outcome Board::checkUpload(Writer& reply) noexcept {
    if (!upload_)
        return Outcome::OutOfOrder;
    const FilterSet filters = player_.inBank(upload_->header);
    if (upload_->tapsReceived != filters.taps.size() ||
        upload_->biquadsReceived != filters.biquads.size())
        return Outcome::Incomplete;
    if (const LoadResult fit = checkFilters(filters, engine_.capacity()); fit != LoadResult::Ok)
        return outcomeOf(fit);
    const UploadCheck check{digestOf(filters), peakGainDb(filters)};
    renewTrial();
    reply(check);
    if (!(check.peakGainDb <= gainLimitDb))
        return Outcome::TooLoud;
    upload_->checkedDigest = check.digest;
    return Outcome::Done;
}

Outcome Board::commitUpload(Reader request) noexcept {
    std::uint64_t digest = 0;
    CrossoverRemoval removal = CrossoverRemoval::Refused;
    if (!request(digest) || !request.optional(removal))
        return Outcome::Malformed;
    const Outcome ready = requireChecked(digest);
    return ready == Outcome::Done ? player_.play(upload_->preset, upload_->header, removal) : ready;
}

/// Done if the upload has this digest, has passed its check, and can be played now.
Outcome Board::requireChecked(std::uint64_t digest) noexcept {
    if (!upload_ || !upload_->checkedDigest)
        return Outcome::OutOfOrder;
    if (digest != *upload_->checkedDigest)
        return Outcome::WrongDigest;
    return readyToSwap() ? Outcome::Done : Outcome::Busy;
}

Outcome Board::tryUpload(Reader request) noexcept {
    std::uint64_t digest = 0;
    if (!request(digest))
        return Outcome::Malformed;
    renewTrial();
    const Outcome ready = requireChecked(digest);
    return ready == Outcome::Done ? player_.tryOut(upload_->preset, upload_->header) : ready;
}

Outcome Board::endTrial() noexcept {
    if (!player_.isOnTrial())
        return Outcome::Done;
    if (!readyToSwap())
        return Outcome::Busy;
    upload_.reset();
    player_.endTrial();
    return Outcome::Done;
}

void Board::renewTrial() noexcept {
    trialRenewedMs_ = platform_.nowMs();
}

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

Outcome Board::readDesign(Reader request, Writer& reply) noexcept {
    std::uint32_t offset = 0;
    std::uint32_t count = 0;
    bool knowsChannels = false;
    if (!request(offset, count) || !request.optional(knowsChannels) || count > maxReadBytes ||
        offset > INT32_MAX)
        return Outcome::Malformed;
    if (!player_.hasDesign())
        return Outcome::EmptyPreset;
    // An older host would miss the channels, and tell its user that the preset is damaged.
    if (player_.status().stored().hasChannels && !knowsChannels)
        return Outcome::HasChannels;
    std::array<std::uint8_t, maxReadBytes> buffer{};
    if (!player_.readDesign(offset, std::span(buffer).first(count)))
        return Outcome::DamagedPreset;
    reply(Bytes(buffer).first(count));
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

bool Board::readyToSwap() noexcept {
    if (engine_.isSwapping() && !platform_.audio().running)
        engine_.reset(); // no audio will come to finish the fade
    return !engine_.isSwapping();
}

} // namespace evenseat::dsp
