#pragma once

// How both the laptop and the Linux board treat sound cards. It is all inline, because the board
// does not link the core library.

#include <algorithm>
#include <string>
#include <string_view>
#include <vector>

namespace evenseat {

inline constexpr std::string_view wasapiName = "Windows WASAPI"; ///< as a host API

/// ALSA names a card itself "Card: Device (hw:1,0)". Its other devices are plugins.
inline bool isAlsaHardware(std::string_view name) {
    return name.find("(hw:") != std::string_view::npos;
}

/// Removes the 1 from "(hw:1,0)", since it follows the order in which cards were plugged in. The 0
/// stays: it tells one card's devices apart. It also removes the "2- " from "Speakers (2- Card)",
/// which Windows adds to a card in another USB socket.
inline std::string withoutCardNumber(std::string name) {
    for (const std::string_view mark : {"(hw:", "(plughw:"}) {
        if (const std::size_t found = name.rfind(mark); found != std::string::npos) {
            const std::size_t start = found + mark.size();
            name.erase(start, name.find_first_not_of("0123456789", start) - start);
        }
    }
    if (const std::size_t bracket = name.find(" ("); bracket != std::string::npos) {
        const std::size_t start = bracket + 2;
        const std::size_t end = name.find_first_not_of("0123456789", start);
        if (end != start && end != std::string::npos && name.compare(end, 2, "- ") == 0)
            name.erase(start, end + 2 - start);
    }
    return name;
}

/// The numbers of audio channels to try to open, best first, on a device that has `available`.
///
/// All of them come first. With fewer, PortAudio copies an odd last channel to the next output.
/// Fewer follow, because some cards lose channels at high rates, but not on Windows, which would
/// choose other sockets for them. ALSA plugins that mix or convert claim 32 to 128 whatever the
/// card has, so they get the smallest even number first.
inline std::vector<int> channelCountsToTry(std::string_view name, std::string_view hostApi,
                                           int available, int highestUsed) {
    constexpr int leastPluginClaim = 32;
    if (hostApi == wasapiName)
        return {std::max(available, highestUsed)};
    std::vector<int> counts;
    if (hostApi == "ALSA" && !isAlsaHardware(name) && available >= leastPluginClaim) {
        for (int count = highestUsed + highestUsed % 2; count < available; count += 2)
            counts.push_back(count);
        counts.push_back(std::max(available, highestUsed));
    } else {
        for (int count = std::max(available, highestUsed); count >= highestUsed; --count)
            counts.push_back(count);
    }
    return counts;
}

} // namespace evenseat
