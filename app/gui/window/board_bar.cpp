#include "app/gui/window/board_bar.h"

#include "app/gui/push/confirm_push.h"
#include "app/gui/push/mode_switch.h"
#include "app/gui/widgets/buttons.h"
#include "app/gui/widgets/tone_label.h"
#include "app/workflow/push_concerns.h"
#include "app/workflow/readiness.h"
#include "app/workflow/workspace.h"

#include <QHBoxLayout>
#include <QPushButton>

namespace evenseat {

BoardBar::BoardBar(Workspace& workspace, QWidget* middle)
    : workspace_(workspace), status_(new ToneLabel), reason_(new ToneLabel),
      push_(newPrimaryButton("push", tr("Push"), tr("Send the current filters to the board."))) {
    setAutoFillBackground(true);
    setBackgroundRole(QPalette::Base);
    status_->setObjectName("boardStatus");
    status_->setWordWrap(false);
    reason_->setObjectName("pushReason");
    reason_->setWordWrap(false);
    push_->setShortcut(tr("Ctrl+Return"));

    auto* row = new QHBoxLayout(this);
    row->setContentsMargins(10, 6, 10, 6);
    row->setSpacing(12);
    row->addWidget(new ModeSwitch(workspace));
    row->addWidget(status_);
    row->addStretch();
    row->addWidget(middle);
    row->addWidget(reason_);
    row->addWidget(push_);

    connect(push_, &QPushButton::clicked, this, [this] { confirmAndPush(workspace_, this); });
    workspace.watch(this, [this] { refresh(); });
}

void BoardBar::refresh() {
    const Readiness readiness = Readiness::toPush(workspace_);
    setReadiness(push_, readiness);
    if (readiness && !PushConcerns::of(workspace_).isEmpty())
        reason_->say(tr("May make a seat worse: see step 4"), Tone::Caution);
    else
        reason_->say(readiness.whyNot(), Tone::Quiet);
    showStatus();
}

void BoardBar::showStatus() {
    const BoardControl& board = workspace_.board;
    const auto say = [&](const QString& text, Tone tone) {
        status_->say((board.isLocal() ? tr("● Local board: %1") : tr("● Board: %1")).arg(text),
                     tone);
    };
    const Filters* filters = workspace_.session.currentFilters();
    if (!board.error().isEmpty())
        say(tr("failed, see step 4"), Tone::Bad);
    else if (!board.state())
        say(tr("not connected"), Tone::Quiet);
    else if (board.state()->status.fault != dsp::BoardFault::None)
        say(tr("silenced by a fault, see step 4"), Tone::Bad);
    else if (board.state()->status.playing().empty())
        say(tr("no filters yet"), Tone::Quiet);
    else if (board.state()->status.mode == dsp::BoardMode::Muted)
        say(tr("muted"), Tone::Caution);
    else if (board.state()->status.mode == dsp::BoardMode::Bypassed)
        say(tr("bypassed"), Tone::Caution);
    else if (filters && board.holds(*filters))
        say(tr("running this design"), Tone::Good);
    else
        say(tr("running another design"), Tone::Caution);
}

} // namespace evenseat
