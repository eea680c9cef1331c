#include "dsp_target/protocol/messages.h"

#include "dsp_target/protocol/wire.h"

namespace evenseat::dsp {

Name Name::from(std::string_view text) noexcept {
    Name name;
    std::size_t length = std::min(text.size(), name.bytes.size());
    while (length > 0 && length < text.size() && (text[length] & 0xC0) == 0x80)
        --length;
    std::copy_n(text.begin(), length, name.bytes.begin());
    return name;
}

std::string_view Name::text() const noexcept {
    return {bytes.begin(), std::ranges::find(bytes, '\0')};
}

std::uint64_t digestOf(const FilterSet& filters) noexcept {
    return crc64(bytesOf(filters.taps), crc64(Writer(filters.layout).bytes()));
}

} // namespace evenseat::dsp
