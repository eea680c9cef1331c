#pragma once

#include <cstdint>
#include <span>

namespace evenseat::dsp {

using Bytes = std::span<const std::uint8_t>;

/// The CRC of zip and Ethernet, for frames. Pass an earlier result to carry on from it.
std::uint32_t crc32(Bytes bytes, std::uint32_t soFar = 0) noexcept;

/// The CRC of xz, for digests and stored records.
std::uint64_t crc64(Bytes bytes, std::uint64_t soFar = 0) noexcept;

} // namespace evenseat::dsp
