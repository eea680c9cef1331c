#pragma once

#include "core/model/measurement.h"
#include "core/model/parametric.h"

namespace evenseat {

/// The way from one input to one speaker.
struct FilterPath {
    float direct = 0;  ///< how much of the plainly delayed input it gets
    Samples bass = {}; ///< the difference from that, at Filters::bassRateHz

    bool operator==(const FilterPath&) const = default;
};

/// A finished design, in the form that the engine plays at 48 kHz (dsp_target/engine/filter_set.h).
/// core/playback/ fits it to other rates and gives its responses.
struct Filters {
    static constexpr double bassRateHz = 1500;
    static constexpr double driverRateHz = 48000;

    double delayS = 0; ///< of the direct path; a whole number of samples at bassRateHz
    double gain = 1;   ///< the one attenuation that offsets the highest boost
    /// [speaker number - 1][input], with all bass filters of one length. A speaker that was left
    /// out has paths of zeros.
    std::vector<std::vector<FilterPath>> paths;
    /// What each output then passes through, at driverRateHz and of one length; or none at all.
    std::vector<Samples> drivers = {};
    double driverDelayS = 0; ///< what all of them delay by; a whole number of samples
    /// For another maker's processor, in place of the engine. The paths then only route the inputs.
    std::optional<ParametricFilters> parametric = {};

    int outputs() const { return int(paths.size()); }
    int inputs() const { return paths.empty() ? 0 : int(paths.front().size()); }
    int bassTaps() const { return inputs() == 0 ? 0 : int(paths.front().front().bass.size()); }
    double latencyS() const { return delayS + driverDelayS; }

    bool operator==(const Filters&) const = default;
};

/// Throws an Error unless the filters are whole, finite and of a playable size. For stored ones.
void validate(const Filters& filters);

} // namespace evenseat
