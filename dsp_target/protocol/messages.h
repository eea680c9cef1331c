#pragma once

// The messages between host and board. docs/reference/protocol.md gives their encoding.

#include "dsp_target/engine/capacity.h"
#include "dsp_target/engine/route.h"

#include <string_view>

namespace evenseat::dsp {

inline constexpr std::uint8_t protocolVersion = 1;
inline constexpr int baudRate = 115200;
inline constexpr int presetCount = 4;

constexpr bool isPreset(int preset) noexcept {
    return preset >= 0 && preset < presetCount;
}

/// After this long without a request, a board drops any upload and requires a new handshake.
inline constexpr std::uint32_t sessionTimeoutMs = 30000;
/// A board mutes if its route is not renewed within this time.
inline constexpr std::uint32_t routeLeaseMs = 2000;
/// A board goes back to its stored filters if a trial is not renewed within this time.
inline constexpr std::uint32_t trialLeaseMs = 5000;

/// The bit of BoardInfo::features for BeginRoute, RenewRoute and EndRoute.
inline constexpr std::uint32_t routingFeature = 1;
/// The bit for TestBlock and ReadDesign.
inline constexpr std::uint32_t testingFeature = 2;
/// The bit for channels: UploadBiquads, and what other requests may then have at their end.
inline constexpr std::uint32_t channelsFeature = 4;
/// The bit for trials, which play filters without storing them, and for uploads of changes alone.
inline constexpr std::uint32_t trialsFeature = 8;

enum class Command : std::uint8_t {
    Hello = 1,
    Status = 2,
    SetMode = 3,
    SelectPreset = 4,
    BeginUpload = 5,
    UploadTaps = 6,
    CheckUpload = 7,
    CommitUpload = 8,
    BeginRoute = 9,
    RenewRoute = 10,
    EndRoute = 11,
    TestBlock = 12,
    ReadDesign = 13,
    UploadBiquads = 14,
    TryUpload = 15,
    RenewTrial = 16,
    EndTrial = 17,
};

/// The first byte of every reply.
enum class Outcome : std::uint8_t {
    Done = 0,
    WrongVersion = 1,
    UnknownCommand = 2,
    Malformed = 3,
    NeedHello = 4,
    OutOfOrder = 5,
    DoesNotFit = 6,
    Incomplete = 7,
    NotFinite = 8,
    TooLoud = 9,
    WrongDigest = 10,
    StorageFailed = 11,
    EmptyPreset = 12,
    DamagedPreset = 13,
    Busy = 14,
    NoRoute = 15,
    AudioNotHeld = 16,
    Unstable = 17,
    RemovesCrossovers = 18,
    HasChannels = 19,
};

/// Whether a change of filters may take the crossover off an output that goes on playing.
enum class CrossoverRemoval : std::uint8_t { Refused = 0, Allowed = 1 };

enum class BoardMode : std::uint8_t { Muted = 0, Enabled = 1, Bypassed = 2 };

/// Why a board has muted itself.
enum class BoardFault : std::uint8_t {
    None = 0,
    DamagedState = 1,
    UnplayableDesign = 2,
    LeaseExpired = 3
};

/// UTF-8, padded with zeros.
struct Name {
    std::array<char, 48> bytes{};

    /// Truncates a long text at a character boundary.
    static Name from(std::string_view text) noexcept;
    std::string_view text() const noexcept;
};

/// The answer to the handshake.
struct BoardInfo {
    Name name;
    std::uint32_t rateHz = 0;
    int inputs = 0;
    int outputs = 0;
    int maxLatencyFrames = 0;
    int maxBassTaps = 0;
    int maxDriverTaps = 0;
    int presets = presetCount;
    float gainLimitDb = 0;
    std::uint32_t features = 0; ///< a bit for each optional command
    int maxBiquads = 0;         ///< on each output
    int maxChannelDelayFrames = 0;

    bool playsChannels() const noexcept { return (features & channelsFeature) != 0; }
    bool playsTrials() const noexcept { return (features & trialsFeature) != 0; }
    Capacity capacity() const noexcept {
        return {rateHz,      inputs,        outputs,    maxLatencyFrames,
                maxBassTaps, maxDriverTaps, maxBiquads, maxChannelDelayFrames};
    }
};

/// A design's channels, without their biquads.
struct ChannelTable {
    int count = 0; ///< 0, or the design's outputs
    std::array<ChannelLayout, maxOutputs> entries{};

    /// Takes at most maxOutputs channels.
    static ChannelTable of(std::span<const ChannelLayout> channels) noexcept;
    std::span<ChannelLayout> used() noexcept { return std::span(entries).first(count); }
    std::span<const ChannelLayout> used() const noexcept { return std::span(entries).first(count); }
    /// The channels must not be malformed: see checkChannels().
    std::size_t biquadCount() const noexcept;
};

/// A design without its taps and biquads.
struct DesignHeader {
    Name name;
    FilterLayout layout;
    ChannelTable channels = {};
};

/// Which outputs of a design have a crossover. Bit 0 is the first output.
struct Protection {
    std::uint32_t protectedOutputs = 0;
    std::uint32_t unprotectedOutputs = 0; ///< those that sound without one

    static Protection of(const FilterSet& filters) noexcept;
    /// The outputs that would lose their crossover if `next` played instead.
    std::uint32_t lostWith(const Protection& next) const noexcept {
        return protectedOutputs & next.unprotectedOutputs;
    }
};

/// The reply to CheckUpload.
struct UploadCheck {
    std::uint64_t digest = 0;
    float peakGainDb = 0;
};

struct PresetSummary {
    Name name;
    std::uint64_t digest = 0; ///< digestOf() its filters
    int outputs = 0;
    int latencyFrames = 0;
    bool hasChannels = false;
    Protection protection = {};

    bool empty() const noexcept { return outputs == 0; }
};

struct BoardMeters {
    bool audioRunning = false;
    float load = 0;                        ///< the fraction of real time spent on audio
    std::uint32_t dropouts = 0;            ///< since the board started
    std::array<float, maxOutputs> peaks{}; ///< since the last status; 1 is full scale
    std::array<std::uint32_t, maxOutputs> clips{};
};

struct BoardStatus {
    BoardMode mode = BoardMode::Muted; ///< in effect; always muted without a design
    BoardFault fault = BoardFault::None;
    int activePreset = 0; ///< from 0
    std::array<PresetSummary, presetCount> presets{};
    BoardMeters meters;
    PresetSummary trial = {}; ///< plays in place of the active preset, unless it is empty

    const PresetSummary& stored() const noexcept { return presets[activePreset]; }
    const PresetSummary& playing() const noexcept { return trial.empty() ? stored() : trial; }
};

/// A short test input for a board's engine, which is reset first and gets silence afterwards.
/// `output`, `firstFrame` and `stride` select the samples of the response to send back.
struct TestBlock {
    static constexpr int inputFrames = 120;
    static constexpr int responseSamples = 256;
    static constexpr int maxFrames = 1 << 18; ///< for firstFrame + responseSamples x stride

    int output = 0;
    int firstFrame = 0;
    int stride = 1; ///< in frames, from one sample of the answer to the next
    std::array<std::array<float, inputFrames>, maxInputs> inputs{};
};

using TestResponse = std::array<float, TestBlock::responseSamples>;

/// Identifies filters, whatever their name: compare it with a preset's digest.
std::uint64_t digestOf(const FilterSet& filters) noexcept;

} // namespace evenseat::dsp
