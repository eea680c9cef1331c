#pragma once

// Serialization. Each message lists its fields once, for both writing and reading. A field may be
// added at the end of a message, as optional; none may ever move.

#include "dsp_target/protocol/messages.h"
#include "dsp_target/protocol/pass_band.h"
#include "dsp_target/protocol/platform.h"

#include <algorithm>
#include <bit>
#include <cstdint>
#include <cstring>
#include <ranges>
#include <span>
#include <type_traits>

namespace evenseat::dsp {

/// The CRC of zip and Ethernet, for frames. Pass an earlier result to continue it.
std::uint32_t crc32(Bytes bytes, std::uint32_t previous = 0) noexcept;

/// The CRC of xz, for digests and stored records.
std::uint64_t crc64(Bytes bytes, std::uint64_t previous = 0) noexcept;

static_assert(std::endian::native == std::endian::little && sizeof(int) == 4 && sizeof(float) == 4,
              "Numbers go on the wire as they lie in memory.");
static_assert(sizeof(ChannelLayout) == 16 && sizeof(Biquad) == 40, "So do these, unpadded.");

inline constexpr std::size_t maxTapsPerFrame = 256;
inline constexpr std::size_t maxBiquadsPerFrame = 25;
inline constexpr std::size_t maxReadBytes = 1024;
inline constexpr std::size_t maxPayloadBytes = 4 + 4 * maxTapsPerFrame;

/// For a span, vector or array of taps, channels or biquads.
Bytes bytesOf(const std::ranges::contiguous_range auto& values) noexcept {
    return {reinterpret_cast<const std::uint8_t*>(values.data()), std::span(values).size_bytes()};
}
std::span<std::uint8_t> writableBytesOf(std::ranges::contiguous_range auto&& values) noexcept {
    return {reinterpret_cast<std::uint8_t*>(values.data()), std::span(values).size_bytes()};
}

template <typename Value>
concept Scalar = std::is_arithmetic_v<Value> || std::is_enum_v<Value>;

template <typename Value, std::size_t size>
void fields(auto& wire, std::array<Value, size>& values) {
    for (Value& value : values)
        wire(value);
}
void fields(auto& wire, Name& name) {
    wire(name.bytes);
}
void fields(auto& wire, FilterLayout& layout) {
    wire(layout.rateHz, layout.inputs, layout.outputs, layout.delayFrames, layout.bassTaps,
         layout.driverTaps, layout.driverDelayFrames, layout.gain, layout.direct);
}
void fields(auto& wire, ChannelLayout& channel) {
    wire(channel.gain, channel.delayFrames, channel.biquads, channel.protectiveBiquads);
}
void fields(auto& wire, ChannelTable& table) {
    wire(table.count);
    for (int output = 0; output < std::min(table.count, maxOutputs); ++output)
        wire(table.entries[output]);
}
void fields(auto& wire, DesignHeader& header) {
    wire(header.name, header.layout);
    wire.optional(header.channels);
}
void fields(auto& wire, BoardInfo& info) {
    wire(info.name, info.rateHz, info.inputs, info.outputs, info.maxLatencyFrames, info.maxBassTaps,
         info.maxDriverTaps, info.presets, info.gainLimitDb, info.features);
    if (info.playsChannels())
        wire(info.maxBiquads, info.maxChannelDelayFrames);
}
void fields(auto& wire, UploadCheck& check) {
    wire(check.digest, check.peakGainDb);
}
void fields(auto& wire, Turn& turn) {
    wire(turn.output, turn.frames);
}
void fields(auto& wire, Route& route) {
    wire(route.threshold, route.turnCount, route.turns);
}
void fields(auto& wire, PassBand& band) {
    wire(band.lowHz, band.highHz);
}
void fields(auto& wire, RouteState& state) {
    wire(state.turnsDone, state.lost, state.inputPeak);
}
void fields(auto& wire, TestBlock& block) {
    wire(block.output, block.firstFrame, block.stride, block.inputs);
}
void fields(auto& wire, PresetSummary& preset) {
    wire(preset.name, preset.digest, preset.outputs, preset.latencyFrames);
}
void fields(auto& wire, Protection& protection) {
    wire(protection.protectedOutputs, protection.unprotectedOutputs);
}
void fields(auto& wire, BoardMeters& meters) {
    wire(meters.audioRunning, meters.load, meters.dropouts, meters.peaks, meters.clips);
}
void fields(auto& wire, BoardStatus& status) {
    wire(status.mode, status.fault, status.activePreset, status.presets, status.meters);
    for (PresetSummary& preset : status.presets)
        wire.optional(preset.hasChannels, preset.protection);
    wire.optional(status.trial, status.trial.hasChannels, status.trial.protection);
}

/// Serializes values, up to the size of one payload.
class Writer {
public:
    explicit Writer(const auto&... values) noexcept { (*this)(values...); }

    void operator()(const auto&... values) noexcept { (put(values), ...); }
    void optional(const auto&... values) noexcept { (*this)(values...); }
    Bytes bytes() const noexcept { return Bytes(buffer_).first(size_); }

private:
    void put(Bytes bytes) noexcept {
        const std::size_t count = std::min(bytes.size(), buffer_.size() - size_);
        std::copy_n(bytes.begin(), count, buffer_.begin() + size_);
        size_ += count;
    }
    template <typename Value>
    void put(Value value) noexcept {
        if constexpr (Scalar<Value>)
            put(Bytes(reinterpret_cast<const std::uint8_t*>(&value), sizeof value));
        else
            fields(*this, value);
    }

    std::array<std::uint8_t, maxPayloadBytes> buffer_{};
    std::size_t size_ = 0;
};

/// Deserializes values from the front of some bytes.
class Reader {
public:
    explicit Reader(Bytes bytes) noexcept : rest_(bytes) {}

    /// Returns false once the bytes have run out.
    bool operator()(auto&... values) noexcept {
        (take(values), ...);
        return complete_;
    }
    /// For fields that an older sender leaves out: without any bytes left, they keep their values.
    bool optional(auto&... values) noexcept {
        return rest_.empty() ? complete_ : (*this)(values...);
    }
    Bytes rest() const noexcept { return rest_; }

private:
    void take(bool& value) noexcept {
        std::uint8_t byte = 0;
        take(byte);
        value = byte != 0;
    }
    template <typename Value>
    void take(Value& value) noexcept {
        if constexpr (!Scalar<Value>) {
            fields(*this, value);
        } else if (rest_.size() < sizeof value) {
            complete_ = false;
        } else {
            std::memcpy(&value, rest_.data(), sizeof value);
            rest_ = rest_.subspan(sizeof value);
        }
    }

    Bytes rest_;
    bool complete_ = true;
};

} // namespace evenseat::dsp
