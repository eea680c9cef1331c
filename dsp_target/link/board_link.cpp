#include "dsp_target/link/board_link.h"

#include "core/base/error.h"
#include "dsp_target/engine/rate_stages.h"
#include "dsp_target/link/board_text.h"
#include "dsp_target/link/session.h"

namespace evenseat {
namespace {

using dsp::Command;
using dsp::Outcome;
using dsp::Writer;

constexpr int maxUploads = 3;
constexpr std::size_t layoutBytes = 160;

void requirePreset(int preset, const dsp::BoardInfo& board) {
    if (preset < 0 || preset >= board.presets)
        throw Error("The board has no preset " + numberText(preset + 1.0) + ".",
                    "Choose one from 1 to " + std::to_string(board.presets) + ".");
}

void requireTesting(const dsp::BoardInfo& board) {
    if ((board.features & dsp::testingFeature) == 0)
        throw Error("This board has no test command.", "Update the board.");
}

void requireRoom(double needed, double limit, const std::string& what, const char* remedy) {
    if (needed > limit)
        throw Error("The design does not fit: it needs " + numberText(needed, 2) + " " + what +
                        ", and the board takes " + numberText(limit, 2) + ".",
                    remedy);
}

/// Throws an Error, with the numbers, unless the board has the rate and room for this layout.
void requireFit(const dsp::FilterLayout& layout, const dsp::BoardInfo& board) {
    if (layout.rateHz != board.rateHz)
        throw Error("The filters are for " + std::to_string(layout.rateHz) +
                        " Hz, but the board runs at " + std::to_string(board.rateHz) + " Hz.",
                    "Push again, so that they are fitted to its rate.");

    const double frameMs = 1000.0 / board.rateHz;
    const double tapMs = 1000 / dsp::lowRateHzFor(board.rateHz);
    requireRoom(layout.inputs, board.inputs, "inputs", "Use a board with more inputs.");
    requireRoom(layout.outputs, board.outputs, "outputs",
                "Design for fewer speakers, or use a board with more outputs.");
    requireRoom(layout.latencyFrames() * frameMs, board.maxLatencyFrames * frameMs, "ms of latency",
                "Design with less latency.");
    requireRoom(layout.bassTaps * tapMs, board.maxBassTaps * tapMs, "ms of bass filter",
                "Design shorter filters.");
    requireRoom(layout.driverTaps, board.maxDriverTaps, "taps of driver correction",
                "Shorten the driver correction, or leave it out.");
}

void requireChannelsFit(std::span<const dsp::ChannelLayout> channels, const dsp::BoardInfo& board) {
    const std::string name = "The board \"" + std::string(board.name.text()) + "\"";
    if (!channels.empty() && !board.playsChannels())
        throw Error(name + " cannot play channels, so this design would lose its crossovers, "
                           "gains, delays and EQ. Nothing was sent.",
                    "Update the board's software, and push again.");
    const double frameMs = 1000.0 / board.rateHz;
    for (int output = 0; output < std::ssize(channels); ++output) {
        const std::string where = " on output " + std::to_string(output + 1);
        requireRoom(channels[output].biquads, board.maxBiquads, "biquads" + where,
                    "Design with fewer EQ filters, or gentler crossovers.");
        requireRoom(channels[output].delayFrames * frameMs, board.maxChannelDelayFrames * frameMs,
                    "ms of delay" + where, "Design with less delay.");
    }
}

/// The board makes the same check, but its answer does not name the outputs.
void requireCrossoversKept(const dsp::BoardStatus& status, const dsp::Protection& next,
                           dsp::CrossoverRemoval removal) {
    const std::uint32_t lost = status.playing().protection.lostWith(next);
    if (lost != 0 && removal != dsp::CrossoverRemoval::Allowed)
        throw Error(lostCrossoversText(lost).toStdString(),
                    "Use a design for the full range. If something else protects those speakers, "
                    "confirm that with --remove-crossovers.");
}

/// Sends the values that differ from those that the board is thought to hold.
template <typename Value>
Outcome sendChanges(BoardSession& session, Command command, std::span<const Value> values,
                    std::span<const Value> held, std::size_t perFrame, const Progress& progress) {
    const auto isHeld = [&](std::size_t index) {
        return index < held.size() && std::ranges::equal(dsp::bytesOf(values.subspan(index, 1)),
                                                         dsp::bytesOf(held.subspan(index, 1)));
    };
    Outcome outcome = Outcome::Done;
    for (std::size_t at = 0; outcome == Outcome::Done && at < values.size();) {
        if (isHeld(at)) {
            ++at;
            continue;
        }
        std::size_t count = std::min(perFrame, values.size() - at);
        while (isHeld(at + count - 1))
            --count;
        const Writer request(std::uint32_t(at), dsp::bytesOf(values.subspan(at, count)));
        const auto report = [&] { progress.report(double(at) / double(values.size())); };
        outcome = session.ask(command, request, report).outcome;
        at += count;
    }
    return outcome;
}

struct Upload {
    int preset = 0;
    dsp::Name name;
    dsp::FilterSet filters;
    std::optional<dsp::FilterSet> lastSent;
};

/// One try at sending and checking a design.
Outcome sendAndCheck(BoardSession& session, const Upload& upload, const Progress& progress) {
    const dsp::FilterSet& filters = upload.filters;
    const dsp::FilterSet held = upload.lastSent.value_or(dsp::FilterSet{});
    const double tapShare = double(filters.taps.size_bytes()) /
                            double(filters.taps.size_bytes() + filters.biquads.size_bytes() + 1);
    Writer begin(upload.preset, dsp::DesignHeader{upload.name, filters.layout,
                                                  dsp::ChannelTable::of(filters.channels)});
    if (upload.lastSent)
        begin(true);
    Outcome outcome = session.ask(Command::BeginUpload, begin, [&] { progress.report(0); }).outcome;
    if (outcome == Outcome::Done)
        outcome = sendChanges(session, Command::UploadTaps, filters.taps, held.taps,
                              dsp::maxTapsPerFrame, progress.part(0, 0.99 * tapShare));
    if (outcome == Outcome::Done)
        outcome = sendChanges(session, Command::UploadBiquads, filters.biquads, held.biquads,
                              dsp::maxBiquadsPerFrame, progress.part(0.99 * tapShare, 0.99));
    if (outcome != Outcome::Done)
        return outcome;

    const BoardReply checked =
        session.ask(Command::CheckUpload, Writer(), [&] { progress.report(0.99); });
    if (checked.outcome == Outcome::TooLoud && !upload.lastSent)
        throw Error("The board refused filters that amplify by " +
                        numberText(checked.as<dsp::UploadCheck>().peakGainDb) +
                        " dB; its limit is " + numberText(session.info().gainLimitDb) + " dB.",
                    "Design with less boost.");
    if (checked.outcome != Outcome::Done)
        return checked.outcome;
    return checked.as<dsp::UploadCheck>().digest == dsp::digestOf(filters) ? Outcome::Done
                                                                           : Outcome::WrongDigest;
}

/// Sends and checks a design, and then asks the board to play it.
void deliver(BoardSession& session, Upload upload, Command play, const Writer& request,
             const Progress& progress) {
    const auto tryOnce = [&] {
        const Outcome outcome = sendAndCheck(session, upload, progress);
        if (outcome != Outcome::Done)
            return outcome;
        progress.report(1); // the last chance to cancel
        return session.ask(play, request).outcome;
    };
    if (upload.lastSent && session.info().playsTrials() && tryOnce() == Outcome::Done)
        return;
    upload.lastSent.reset();
    // A board that restarts, or a laptop that sleeps, loses the upload so far.
    Outcome outcome = Outcome::OutOfOrder;
    for (int tries = 0; tries < maxUploads && outcome == Outcome::OutOfOrder; ++tries)
        outcome = tryOnce();
    requireDone(outcome);
}

/// Fills `bytes` from the active preset's layout, taps, channels and biquads, which lie in a row.
void readDesign(BoardSession& session, std::size_t offset, std::span<std::uint8_t> bytes,
                const Progress& progress = {}) {
    constexpr bool knowsChannels = true;
    for (std::size_t at = 0; at < bytes.size(); at += dsp::maxReadBytes) {
        const std::size_t count = std::min(dsp::maxReadBytes, bytes.size() - at);
        const Writer request{std::uint32_t(offset + at), std::uint32_t(count), knowsChannels};
        const BoardReply reply = session.ask(Command::ReadDesign, request, [&] {
            progress.report(double(at) / double(bytes.size()));
        });
        requireDone(reply.outcome);
        if (reply.body.size() < count)
            BoardReply::throwUnreadable();
        std::copy_n(reply.body.begin(), count, &bytes[at]);
    }
}

std::size_t channelsOffset(const dsp::FilterLayout& layout) {
    return layoutBytes + layout.tapCount() * sizeof(float);
}

std::size_t biquadsOffset(const dsp::DesignHeader& header) {
    return channelsOffset(header.layout) + header.channels.used().size_bytes();
}

/// Throws an Error unless it fits the board.
dsp::DesignHeader readHeader(BoardSession& session, const dsp::PresetSummary& playing) {
    std::array<std::uint8_t, layoutBytes> bytes{};
    readDesign(session, 0, bytes);
    dsp::DesignHeader header{playing.name, {}};
    dsp::Reader{bytes}(header.layout);
    if (dsp::checkLayout(header.layout, session.info().capacity()) != dsp::LoadResult::Ok)
        requireDone(Outcome::DamagedPreset);
    header.channels.count = playing.hasChannels ? header.layout.outputs : 0;
    readDesign(session, channelsOffset(header.layout),
               dsp::writableBytesOf(header.channels.used()));
    if (dsp::checkChannels(header.channels.used(), session.info().capacity()) !=
        dsp::LoadResult::Ok)
        requireDone(Outcome::DamagedPreset);
    return header;
}

} // namespace

void requirePlayable(const dsp::FilterSet& filters, const dsp::BoardInfo& board) {
    requireChannelsFit(filters.channels, board);
    requireFit(filters.layout, board);
    if (dsp::checkFilters(filters, board.capacity()) == dsp::LoadResult::Malformed)
        throw Error("The filters' taps, channels and biquads do not match.",
                    "Make the design again.");
}

BoardLink::BoardLink(const QString& portPath) : BoardLink(openSerialTransport(portPath)) {}

BoardLink::BoardLink(std::unique_ptr<Transport> transport)
    : session_(std::make_unique<BoardSession>(std::move(transport))) {}

BoardLink::~BoardLink() = default;

const dsp::BoardInfo& BoardLink::info() const {
    return session_->info();
}

dsp::BoardStatus BoardLink::status() {
    const BoardReply reply = session_->ask(Command::Status);
    requireDone(reply.outcome);
    const auto status = reply.as<dsp::BoardStatus>();
    const auto overflowsMeters = [](const dsp::PresetSummary& preset) {
        return preset.outputs < 0 || preset.outputs > dsp::maxOutputs;
    };
    if (status.activePreset < 0 || status.activePreset >= dsp::presetCount ||
        std::ranges::any_of(status.presets, overflowsMeters) || overflowsMeters(status.trial))
        BoardReply::throwUnreadable();
    return status;
}

dsp::BoardStatus BoardLink::setMode(dsp::BoardMode mode) {
    requireDone(session_->ask(Command::SetMode, Writer(mode)).outcome);
    return status();
}

dsp::BoardStatus BoardLink::selectPreset(int preset, dsp::CrossoverRemoval removal) {
    requirePreset(preset, info());
    const Outcome outcome = session_->ask(Command::SelectPreset, Writer(preset, removal)).outcome;
    if (outcome == Outcome::RemovesCrossovers && preset < dsp::presetCount) {
        const dsp::BoardStatus now = status();
        requireCrossoversKept(now, now.presets[preset].protection, removal);
    }
    requireDone(outcome);
    return status();
}

dsp::BoardStatus BoardLink::push(const dsp::FilterSet& filters, const QString& name,
                                 const Progress& progress, std::optional<int> preset,
                                 dsp::CrossoverRemoval removal,
                                 const std::optional<dsp::FilterSet>& lastSent) {
    const dsp::BoardStatus before = status();
    const int target = preset.value_or(before.activePreset);
    requirePreset(target, info());
    requirePlayable(filters, info());
    requireCrossoversKept(before, dsp::Protection::of(filters), removal);
    deliver(*session_, {target, dsp::Name::from(name.toStdString()), filters, lastSent},
            Command::CommitUpload, Writer(dsp::digestOf(filters), removal), progress);
    return status();
}

dsp::BoardStatus BoardLink::tryOut(const dsp::FilterSet& filters, int preset,
                                   const std::optional<dsp::FilterSet>& lastSent,
                                   const Progress& progress) {
    if (!info().playsTrials())
        throw Error("This board cannot play filters without storing them.", "Update the board.");
    requirePlayable(filters, info());
    deliver(*session_, {preset, dsp::Name::from("Live"), filters, lastSent}, Command::TryUpload,
            Writer(dsp::digestOf(filters)), progress);
    return status();
}

void BoardLink::renewTrial() {
    if (info().playsTrials())
        requireDone(session_->ask(Command::RenewTrial).outcome);
}

dsp::BoardStatus BoardLink::endTrial() {
    if (info().playsTrials())
        requireDone(session_->ask(Command::EndTrial).outcome);
    return status();
}

dsp::TestResponse BoardLink::test(const dsp::TestBlock& block) {
    requireTesting(info());
    const BoardReply reply = session_->ask(Command::TestBlock, Writer(block));
    requireDone(reply.outcome);
    return reply.as<dsp::TestResponse>();
}

StoredFilters BoardLink::readFilters(const Progress& progress) {
    requireTesting(info());
    const dsp::DesignHeader header = readHeader(*session_, status().stored());
    const auto channels = header.channels.used();
    StoredFilters filters{header.layout,
                          std::vector<float>(header.layout.tapCount()),
                          {channels.begin(), channels.end()},
                          std::vector<dsp::Biquad>(header.channels.biquadCount())};
    readDesign(*session_, layoutBytes, dsp::writableBytesOf(filters.taps), progress.part(0, 0.9));
    readDesign(*session_, biquadsOffset(header), dsp::writableBytesOf(filters.biquads),
               progress.part(0.9, 1));
    if (dsp::digestOf(filters.view()) != status().stored().digest)
        requireDone(Outcome::DamagedPreset);
    return filters;
}

std::vector<dsp::Biquad> BoardLink::readCrossover(int output) {
    const dsp::PresetSummary playing = status().stored();
    if (!playing.hasChannels)
        return {};
    const dsp::DesignHeader header = readHeader(*session_, playing);
    if (output < 0 || output >= header.channels.count)
        return {};
    const std::size_t earlier =
        dsp::ChannelTable::of(header.channels.used().first(output)).biquadCount();
    std::vector<dsp::Biquad> biquads(header.channels.entries[output].protectiveBiquads);
    readDesign(*session_, biquadsOffset(header) + earlier * sizeof(dsp::Biquad),
               dsp::writableBytesOf(biquads));
    return biquads;
}

void BoardLink::beginRoute(const dsp::Route& route, const std::optional<dsp::PassBands>& bands) {
    if ((info().features & dsp::routingFeature) == 0)
        throw Error("This board cannot send a test signal to one speaker at a time.",
                    "Update the board, or connect the speakers to a sound card.");
    Writer request(route);
    if (bands)
        request(*bands);
    requireDone(session_->ask(Command::BeginRoute, request).outcome);
}

dsp::RouteState BoardLink::renewRoute() {
    const BoardReply reply = session_->ask(Command::RenewRoute);
    requireDone(reply.outcome);
    return reply.as<dsp::RouteState>();
}

void BoardLink::endRoute() {
    requireDone(session_->ask(Command::EndRoute).outcome);
}

} // namespace evenseat
