#pragma once

#include <cstdint>
#include <span>

namespace evenseat::dsp {

using Bytes = std::span<const std::uint8_t>;

/// The CRC of zip and Ethernet, which guards each frame.
std::uint32_t crc32(Bytes bytes) noexcept;

/// The CRC of xz, for digests and stored records. Pass an earlier result to carry on from it.
std::uint64_t crc64(Bytes bytes, std::uint64_t soFar = 0) noexcept;

} // namespace evenseat::dsp
