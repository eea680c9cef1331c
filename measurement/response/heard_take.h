#pragma once

#include "core/base/progress.h"
#include "measurement/response/path.h"
#include "measurement/signal/excitation.h"

namespace evenseat {

/// What one microphone heard of a take.
struct Heard {
    Placement microphone;
    std::vector<Path> paths = {}; ///< by speaker index
    /// How far the reference speaker's last turn differs from its first, beyond noise, as a share
    /// of its power.
    double change = 0;
    int rejectedPeriods = 0;
};

/// The responses of a take, on one time base. The recordings are in step with the excitation's
/// frames, one for each microphone. With a loopback, the responses start 50 ms before
/// `loopbackFrame`; otherwise that long before the first sound.
std::vector<Heard> hearTake(const Excitation& excitation, std::span<const Samples> recordings,
                            const std::vector<Placement>& microphones, const TakeSettings& settings,
                            std::optional<double> loopbackFrame, const Progress& progress);

} // namespace evenseat
