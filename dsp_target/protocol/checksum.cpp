#include "dsp_target/protocol/checksum.h"

namespace evenseat::dsp {
namespace {

// Bit by bit: far faster than any serial port, and it spares the firmware a table.
template <typename Word>
Word reflectedCrc(Bytes bytes, Word polynomial, Word soFar) noexcept {
    Word crc = ~soFar;
    for (const std::uint8_t byte : bytes) {
        crc ^= byte;
        for (int bit = 0; bit < 8; ++bit)
            crc = (crc >> 1) ^ ((crc & 1) * polynomial);
    }
    return ~crc;
}

} // namespace

std::uint32_t crc32(Bytes bytes, std::uint32_t soFar) noexcept {
    return reflectedCrc<std::uint32_t>(bytes, 0xEDB88320, soFar);
}

std::uint64_t crc64(Bytes bytes, std::uint64_t soFar) noexcept {
    return reflectedCrc<std::uint64_t>(bytes, 0xC96C5795D7870F42, soFar);
}

} // namespace evenseat::dsp
