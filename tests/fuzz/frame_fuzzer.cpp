// The frame parser, and a board's command logic behind it.
//
// An input is a list of steps: u8 kind, u8 command, u16 size, and that many bytes. Most kinds put
// the bytes in a frame with a valid checksum, which a fuzzer would never find by itself.

#include "tests/dsp_target/protocol/memory_board.h"

#include <cstdlib>

using namespace evenseat::dsp;
using namespace evenseat::test;

namespace {

enum class Step : std::uint8_t {
    Raw,
    Request,
    Padded,
    Retry,
    Begin,
    Commit,
    Wait,
    Restart,
    Test,
    Try,
    Lapse,
    Count
};

void require(bool condition) {
    if (!condition)
        std::abort();
}

/// Whatever the parser takes for a frame must come through encoding unchanged.
void parse(Bytes bytes) {
    FrameParser parser;
    for (const std::uint8_t byte : bytes) {
        const auto frame = parser.take(byte);
        if (!frame)
            continue;
        FrameParser again;
        std::optional<Frame> copy;
        const EncodedFrame encoded(*frame);
        for (const std::uint8_t encodedByte : encoded.bytes())
            copy = again.take(encodedByte);
        require(copy && copy->sequence == frame->sequence &&
                std::ranges::equal(copy->payload, frame->payload));
    }
}

class Host {
public:
    Host() { ask(Command::Hello, {}); }

    void take(Step step, std::uint8_t number, Bytes bytes) {
        switch (step) {
        case Step::Raw:
            parse(bytes);
            board_.receive(bytes);
            break;
        case Step::Retry:
            sequence_ -= 1 + number / 16;
            [[fallthrough]];
        case Step::Request:
            ask(Command(number % 18), bytes);
            break;
        case Step::Padded: // long requests are then within reach of short inputs
            ask(Command(number % 18),
                Writer(bytes, std::array<std::uint8_t, maxPayloadBytes>{}).bytes());
            break;
        case Step::Begin:
            upload(number, bytes);
            break;
        case Step::Commit:
            play(Command::CommitUpload);
            break;
        case Step::Try:
            tryOut();
            break;
        case Step::Lapse:
            letTrialLapse();
            break;
        case Step::Test: // chance seldom gives a window within the limits
            ask(Command::TestBlock, Writer(number % 4, int(number), 1 + number / 64, bytes,
                                           std::array<std::uint8_t, maxPayloadBytes>{})
                                        .bytes());
            break;
        case Step::Wait:
            board_.clockMs += number * number;
            board_.audioRunning = number % 2 == 1;
            board_.writesLeft = number % 5;
            break;
        default:
            restart();
        }
    }

private:
    std::vector<std::uint8_t> ask(Command command, Bytes payload) {
        const EncodedFrame request({protocolVersion, command, false, ++sequence_, payload});
        parse(request.bytes());
        FrameParser parser;
        for (const std::uint8_t byte : board_.receive(request.bytes())) {
            if (const auto reply = parser.take(byte)) {
                require(reply->isReply && !reply->payload.empty());
                return {reply->payload.begin(), reply->payload.end()};
            }
        }
        return {};
    }

    /// A small design whose taps, or else biquads, start with the fuzzer's bytes.
    void upload(std::uint8_t number, Bytes bytes) {
        const bool withChannels = (number & 8) != 0;
        MadeUpFilters filters = withChannels ? MadeUpFilters::withChannels(number, number % 8)
                                             : MadeUpFilters(number, number % 8);
        filters.layout.delayFrames = number;
        const auto changed =
            withChannels ? writableBytesOf(filters.biquads) : writableBytesOf(filters.taps);
        std::copy_n(bytes.begin(), std::min(bytes.size(), changed.size()), changed.begin());
        const DesignHeader header{{}, filters.layout, ChannelTable::of(filters.channels)};
        ask(Command::BeginUpload, Writer(number / 64, header).bytes());
        ask(Command::UploadTaps, Writer(0, bytesOf(filters.taps)).bytes());
        for (std::uint32_t first = 0; first < filters.biquads.size(); ++first)
            ask(Command::UploadBiquads,
                Writer(first, bytesOf(std::span(filters.biquads).subspan(first, 1))).bytes());
    }

    void play(Command command) {
        Outcome outcome = Outcome::Malformed;
        UploadCheck check;
        const auto checked = ask(Command::CheckUpload, {});
        if (Reader{checked}(outcome, check) && outcome == Outcome::Done)
            require(check.peakGainDb <= Board::gainLimitDb);
        const Protection before = board_.status().playing().protection;
        ask(command, Writer(check.digest).bytes());
        require(before.lostWith(board_.status().playing().protection) == 0);
    }

    void tryOut() {
        const std::uint64_t stored = board_.status().stored().digest;
        play(Command::TryUpload);
        require(board_.status().stored().digest == stored);
    }

    /// Whatever came before, a host that goes silent leaves the stored filters playing.
    void letTrialLapse() {
        board_.clockMs += trialLeaseMs + 1;
        board_.audioRunning = false; // so that no fade is waited for
        board_.receive({});
        require(board_.status().trial.empty());
    }

    /// No request may leave a board that comes back damaged, or with other filters.
    void restart() {
        const std::uint64_t stored = board_.status().stored().digest;
        board_.restart();
        const BoardStatus status = board_.status();
        require(status.fault == BoardFault::None && status.playing().digest == stored);
        ask(Command::Hello, {});
    }

    MemoryBoard board_;
    std::uint32_t sequence_ = 0;
};

} // namespace

// NOLINTNEXTLINE(readability-identifier-naming): libFuzzer's name
extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
    Bytes rest(data, size);
    parse(rest);
    Host host;
    for (int steps = 0; steps < 12; ++steps) {
        std::uint8_t kind = 0;
        std::uint8_t number = 0;
        std::uint16_t length = 0;
        Reader reader(rest);
        if (!reader(kind, number, length))
            break;
        const Bytes bytes =
            reader.rest().first(std::min<std::size_t>(length, reader.rest().size()));
        rest = reader.rest().subspan(bytes.size());
        host.take(Step(kind % int(Step::Count)), number, bytes);
    }
    return 0;
}
