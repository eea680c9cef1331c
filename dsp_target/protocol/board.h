#pragma once

#include "dsp_target/protocol/frame.h"
#include "dsp_target/protocol/player.h"

namespace evenseat::dsp {

/// A board's end of the protocol, the same on every machine. It never allocates or throws.
/// Use it from the engine's control thread.
class Board {
public:
    static constexpr float gainLimitDb = 12;

    /// Plays the stored design; see Player for `engine` and the banks. All must outlive the board.
    /// Without a bank for biquads, it plays no channels.
    Board(const Name& name, Platform& platform, Storage& storage, Engine& engine,
          std::span<float> bank, std::span<Biquad> biquadBank = {}) noexcept;

    /// Takes bytes from the host, split anywhere, and answers each request that they complete. Call
    /// it at least every 100 ms, even with no bytes, because it also runs the timeouts.
    void receive(Bytes bytes) noexcept;

    BoardStatus status() noexcept;

private:
    struct Upload {
        int preset = 0;
        DesignHeader header;
        std::size_t tapsReceived = 0;
        std::size_t biquadsReceived = 0;
        std::optional<std::uint64_t> checkedDigest;
    };

    /// The music stays faded out for as long as test blocks keep coming.
    struct TestMute {
        std::uint32_t beganMs = 0;
        std::uint32_t renewedMs = 0;
    };

    void answer(const Frame& request) noexcept;
    Outcome run(Command command, Reader request, Writer& reply) noexcept;
    BoardInfo info() const noexcept;
    Outcome setMode(Reader request) noexcept;
    Outcome selectPreset(Reader request) noexcept;
    Outcome beginUpload(Reader request) noexcept;
    Outcome uploadTaps(Reader request) noexcept;
    Outcome uploadBiquads(Reader request) noexcept;
    Outcome receivePart(Reader request, auto whole, std::size_t& received) noexcept;
    Outcome checkUpload(Writer& reply) noexcept;
    Outcome commitUpload(Reader request) noexcept;
    Outcome requireChecked(std::uint64_t digest) noexcept;
    Outcome tryUpload(Reader request) noexcept;
    Outcome endTrial() noexcept;
    void renewTrial() noexcept;
    Outcome beginRoute(Reader request) noexcept;
    Outcome renewRoute(Writer& reply) noexcept;
    Outcome testBlock(Reader request, Writer& reply) noexcept;
    Outcome readDesign(Reader request, Writer& reply) noexcept;
    void checkTestMuteTimeout() noexcept;
    void endRoute() noexcept;
    void checkRouteLease() noexcept;
    bool readyToSwap() noexcept;

    Name name_;
    Platform& platform_;
    Engine& engine_;
    std::span<float> bank_;
    std::span<Biquad> biquadBank_;
    Player player_;
    FrameParser parser_;
    std::optional<Upload> upload_;
    std::optional<std::uint32_t> routeRenewedMs_; ///< empty without a route
    bool leaseExpired_ = false;
    std::uint32_t trialRenewedMs_ = 0;
    std::optional<TestMute> testMute_;
    std::array<std::uint32_t, maxOutputs> testClips_{}; ///< clips in test blocks; not reported

    std::optional<std::uint32_t> lastSequence_; ///< empty until a handshake
    std::uint32_t lastRequestMs_ = 0;
    EncodedFrame lastReply_;
};

} // namespace evenseat::dsp
