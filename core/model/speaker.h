#pragma once

#include "core/base/units.h"

#include <array>
#include <optional>
#include <string>
#include <string_view>

namespace evenseat {

inline constexpr Band fullRange{10, 24000};

/// Metres from one corner of the room, along its length, width and height.
using Point = std::array<double, 3>;

enum class Role { Subwoofer, Woofer, Midrange, Tweeter, FullRange };
enum class Side { Left, Right, Centre };

/// Which input a speaker plays wherever the design keeps the inputs apart.
enum class Feed { Left, Right, Both };

/// As typed and stored, in the order of each enum.
inline constexpr std::array<std::string_view, 5> roleNames{"subwoofer", "woofer", "midrange",
                                                           "tweeter", "full-range"};
inline constexpr std::array<std::string_view, 3> sideNames{"left", "right", "centre"};
inline constexpr std::array<std::string_view, 3> feedNames{"left", "right", "both"};

struct Speaker {
    int number = 0; ///< from 1; also its output on the board
    std::string name = {};
    Band safeBand = fullRange; ///< what it can play without damage; test signals keep within it
    std::optional<Point> place = {};
    std::optional<Role> role = {};
    std::optional<Side> side = {};
    std::string group = {}; ///< "front", "rear" or the user's own word; empty if unknown

    /// Role, side, group and safe band are guessed from the new name, unless the user has set them:
    /// that is, unless they differ from what the old name suggests.
    void rename(std::string newName);

    /// Unless the user has set the safe band, it becomes one that protects a small speaker. A
    /// whole-car design takes a larger speaker's from its response.
    void setRole(std::optional<Role> newRole);

    /// Gives a larger speaker a cautious safe band too, unless the user has set one.
    void protectForMeasuring();

    /// Both inputs for a subwoofer or a centre, else its side. With no side, odd numbers are left.
    Feed usualFeed() const;

    bool operator==(const Speaker&) const = default;
};

/// A speaker with all that its name suggests, such as "Front left tweeter", "tw_L" or "RR".
Speaker speakerNamed(int number, std::string name);

} // namespace evenseat
