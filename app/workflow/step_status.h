#pragma once

#include <QString>

namespace evenseat {

/// How one computed part of a session stands against the latest edit.
struct StepStatus {
    enum class State {
        Waiting, ///< nothing to work from: no measurement, or an earlier step failed
        Working, ///< a result that is there meanwhile belongs to an earlier edit
        Current,
        Failed,
        Cancelled
    };

    State state = State::Waiting;
    double progress = 0; ///< from 0 to 1, while working
    QString error = {};  ///< cause and remedy, once failed

    bool operator==(const StepStatus&) const = default;
};

} // namespace evenseat
