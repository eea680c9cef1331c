// The way from the laptop through the playing filters, for verifying and for the analyzer.
#pragma once

#include "app/actions/verify.h"
#include "app/formats/io/audio_file.h"

namespace evenseat {

struct FilterRoute {
    std::unique_ptr<AudioDevice> device; ///< its one output leads to the fed inputs of the filters
    std::optional<double> rateHz;        ///< to play at; the device's own unless set
    bool playsHere = false;              ///< the filters run on this computer
    /// Reasons, from the board's status, why these filters would not be heard.
    std::vector<LikelyCause> boardCauses = {};
};

/// Makes no sound, and leaves the board's port free. Throws an Error for a muted board, or if
/// nothing is known to play the design's crossovers.
FilterRoute openFilterRoute(const Filters& filters, const VerifySetup& setup);

/// From the lowest frequency that any speaker may play to the highest.
Band widestSafeBand(const Cabin& cabin);

/// A stereo file's contents, with the signal on the fed inputs and silence on any other.
Audio audioForInputs(const Samples& signal, int rateHz, const std::vector<int>& fedInputs);

} // namespace evenseat
