#pragma once

#include "app/project/project.h"

namespace evenseat {

/// A speaker's channel as it is entered: the design's, with what has been locked since.
Channel channelWithLocks(const Filters& design, const DesignSettings& designedFor,
                         const DesignSettings& settings, int speaker);

/// The last finished design, and how the user has changed it since.
struct LiveEdit {
    Filters design;
    DesignSettings designedFor;
    DesignSettings settings;
    std::map<int, Channel> dragged = {}; ///< by speaker number, as entered
};

/// Decides what Live may play. Live cannot ask about each edit as a push does, so it refuses any
/// risk to the speakers that the user has not accepted by pushing it. Use it from one thread.
class LiveGuard {
public:
    /// `pushed` has the measurement, and the filters that the board was given.
    explicit LiveGuard(Project pushed) : pushed_(std::move(pushed)) {}

    /// The design with the edited channels in place. Unless a gain is locked, it is turned down to
    /// make room for a boost, as the next design will be. Throws an Error if it must not be played.
    Filters approve(const LiveEdit& edit);

private:
    void applyChannels(Filters& filters, const LiveEdit& edit) const;
    void requireProtection(const Channel& channel, const Speaker& speaker) const;
    void keepFromClipping(Filters& filters, const LiveEdit& edit);
    double highestGainDb(const Filters& filters);

    struct OutputGain {
        Filters alone; ///< one output, without the attenuation
        double highest = 0;
    };

    Project pushed_;
    std::optional<double> pushedGainDb_;
    std::vector<OutputGain> gains_; ///< as last worked out, since most edits change one output
};

} // namespace evenseat
