#pragma once

#include "app/workflow/analyzer_control.h"
#include "app/workflow/board_control.h"
#include "app/workflow/live_control.h"
#include "app/workflow/measure_control.h"
#include "app/workflow/player_choice.h"
#include "app/workflow/push_all_control.h"
#include "app/workflow/session.h"
#include "app/workflow/verify_control.h"

namespace evenseat {

/// All the state behind a window.
struct Workspace {
    explicit Workspace(const QString& localBoardProgram = LocalBoard::findProgram());

    Session session;
    MeasureControl measuring{session};
    PlayerChoice player{session};
    BoardControl board;
    PushAllControl pushingAll{*this};
    VerifyControl verifying{session};
    AnalyzerControl analyzer{*this};
    LiveControl live{*this};

    /// Calls `update` now, and whenever any of these changes.
    void watch(QObject* context, const std::function<void()>& update) const;

    /// Sends the current tune to its preset. Does nothing unless that is ready.
    void push(dsp::CrossoverRemoval removal = dsp::CrossoverRemoval::Refused);
};

} // namespace evenseat
