#pragma once

// For measuring: the sum of the inputs goes unfiltered to one output at a time.
//
// Sound reaches a board later than any command, by a time that nobody knows. So the board is told
// all turns ahead, and finds them in its input. It falls silent at whatever it did not expect.

#include <array>
#include <cstdint>

namespace evenseat::dsp {

inline constexpr int maxTurns = 64;
inline constexpr int maxTurnFrames = 1 << 30; ///< hours: for one speaker that never hands over

/// The least silence between two turns.
inline constexpr int turnGapMs = 250;

struct Turn {
    int output = 0;
    int frames = 0; ///< from its first sample above the threshold to its last
};

/// Without turns, it only silences the outputs.
struct Route {
    float threshold = 0; ///< an input that stays within this is silent
    int turnCount = 0;
    std::array<Turn, maxTurns> turns{};
};

struct RouteState {
    int turnsDone = 0;
    bool lost = false;   ///< a sound was too long or too short for its turn
    float inputPeak = 0; ///< since last taken
};

} // namespace evenseat::dsp
