#include "app/workflow/workspace.h"

#include "app/actions/push.h"
#include "app/workflow/readiness.h"

namespace evenseat {

Workspace::Workspace(const QString& localBoardProgram) : board(localBoardProgram) {
    QObject::connect(&measuring, &MeasureControl::changed, &board, [this] {
        board.setPortInUse(measuring.isMeasuring() && measuring.setup().throughBoard);
    });
    // Mute is the only mode that can be chosen while a test signal plays, and it stops that too.
    QObject::connect(&board, &BoardControl::changed, &measuring, [this] {
        if (board.activity() == BoardControl::Activity::Switching) {
            measuring.stop();
            verifying.stop();
        }
    });
}

void Workspace::watch(QObject* context, const std::function<void()>& update) const {
    // An exception is thrown again from the event loop, so that the other views are still updated.
    const auto guarded = [context, update] {
        try {
            update();
        } catch (...) {
            const auto rethrow = [error = std::current_exception()] {
                std::rethrow_exception(error);
            };
            QMetaObject::invokeMethod(context, rethrow, Qt::QueuedConnection);
        }
    };
    QObject::connect(&session, &Session::statusChanged, context, guarded);
    QObject::connect(&session, &Session::historyChanged, context, guarded);
    QObject::connect(&measuring, &MeasureControl::changed, context, guarded);
    QObject::connect(&player, &PlayerChoice::firPlayerChanged, context, guarded);
    QObject::connect(&board, &BoardControl::changed, context, guarded);
    QObject::connect(&pushingAll, &PushAllControl::changed, context, guarded);
    QObject::connect(&verifying, &VerifyControl::changed, context, guarded);
    QObject::connect(&analyzer, &AnalyzerControl::changed, context, guarded);
    QObject::connect(&live, &LiveControl::changed, context, guarded);
    update();
}

void Workspace::push(dsp::CrossoverRemoval removal) {
    if (!Readiness::toPush(*this))
        return;
    board.setPushPreset(session.currentTune().preset);
    board.push(*session.currentFilters(), presetName(session.project(), session.path()), removal);
}

} // namespace evenseat
