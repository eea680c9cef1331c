#include "app/gui/window/board_bar.h"

#include "app/gui/push/push_page.h"
#include "app/gui/widgets/buttons.h"
#include "app/gui/widgets/tone.h"
#include "app/project/tunes.h"
#include "app/workflow/push_concerns.h"
#include "app/workflow/readiness.h"
#include "app/workflow/workspace.h"

#include <QHBoxLayout>
#include <QProgressBar>
#include <QPushButton>

namespace evenseat {
namespace {

/// Enable, Bypass and Mute. The one that is down is the mode that the board last reported.
QWidget* newModeSwitch(Workspace& workspace) {
    auto* widget = new QWidget;
    widget->setAccessibleName(BoardBar::tr("Board mode"));
    auto* row = new QHBoxLayout(widget);
    row->setContentsMargins(0, 0, 0, 0);
    row->setSpacing(2);

    const auto add = [&](dsp::BoardMode mode, QPushButton* button) {
        button->setCheckable(true);
        row->addWidget(button);
        QObject::connect(button, &QPushButton::clicked, widget,
                         [&workspace, mode] { workspace.board.setMode(mode); });
        workspace.watch(widget, [&workspace, mode, button] {
            const std::optional<BoardState>& state = workspace.board.state();
            button->setChecked(state && state->status.mode == mode);
            setReadiness(button, Readiness::toSetMode(workspace, mode));
        });
    };
    add(dsp::BoardMode::Enabled, newButton("enable", BoardBar::tr("Enable"),
                                           BoardBar::tr("Play through the board's filters.")));
    add(dsp::BoardMode::Bypassed,
        newButton("bypass", BoardBar::tr("Bypass"),
                  BoardBar::tr("Play without the filters, to hear the difference.")));
    add(dsp::BoardMode::Muted, newButton("mute", BoardBar::tr("Mute"),
                                         BoardBar::tr("Silence all of the board's outputs.")));
    return widget;
}

/// Progress of the background work that matters most just now, and a way to stop or resume it.
class WorkIndicator : public QWidget {
    Q_DECLARE_TR_FUNCTIONS(WorkIndicator)

public:
    WorkIndicator(Workspace& workspace, JobLane& fileJobs);

private:
    struct Work {
        QString title;
        std::optional<double> progress; ///< empty for work that was cancelled
        QString actionText;
        std::function<void()> action;
    };

    std::optional<Work> currentWork() const;
    void refresh();

    Workspace& workspace_;
    JobLane& fileJobs_;
    ToneLabel* title_;
    QProgressBar* bar_;
    QPushButton* action_;
    QTimer* appearLater_;
};

constexpr int appearAfterMs = 250; // quicker work would only flicker

WorkIndicator::WorkIndicator(Workspace& workspace, JobLane& fileJobs)
    : workspace_(workspace), fileJobs_(fileJobs), title_(new ToneLabel), bar_(new QProgressBar),
      action_(newButton("workAction", {}, tr("Stop this work, or take it up again."))),
      appearLater_(new QTimer(this)) {
    title_->setWordWrap(false);
    bar_->setFixedWidth(130);
    bar_->setAccessibleName(tr("Progress"));
    auto* row = new QHBoxLayout(this);
    row->setContentsMargins(0, 0, 0, 0);
    row->addWidget(title_);
    row->addWidget(bar_);
    row->addWidget(action_);

    appearLater_->setSingleShot(true);
    appearLater_->setInterval(appearAfterMs);
    connect(appearLater_, &QTimer::timeout, this, &QWidget::show);
    connect(action_, &QPushButton::clicked, this, [this] {
        if (const std::optional<Work> work = currentWork())
            work->action();
    });
    connect(&fileJobs, &JobLane::changed, this, &WorkIndicator::refresh);
    workspace.watch(this, [this] { refresh(); });
}

std::optional<WorkIndicator::Work> WorkIndicator::currentWork() const {
    MeasureControl* measuring = &workspace_.measuring;
    BoardControl* board = &workspace_.board;
    Session* session = &workspace_.session;
    if (measuring->isMeasuring())
        return Work{tr("Measuring"), measuring->progress(), tr("Stop"),
                    [measuring] { measuring->stop(); }};
    if (board->activity() == BoardControl::Activity::Pushing)
        return Work{tr("Pushing"), board->progress(), tr("Cancel"),
                    [board] { board->cancelPush(); }};
    if (fileJobs_.isBusy())
        return Work{tr("Working on files"), fileJobs_.progress(), tr("Cancel"),
                    [this] { fileJobs_.cancel(); }};
    // A title that changed with each move of a pick would lay the whole window out again.
    const StepStatus analysis = session->pickAnalysis() ? StepStatus() : session->analysisStatus();
    std::vector steps{std::pair(analysis, tr("Analyzing")),
                      std::pair(session->designStatus(), tr("Designing"))};
    for (const TuneState& tune : session->tunes())
        steps.emplace_back(tune.status, tr("Designing other tunes"));
    for (const auto& [status, title] : steps) {
        if (status.state == StepStatus::State::Working)
            return Work{title, status.progress, tr("Cancel"), [session] { session->cancel(); }};
        if (status.state == StepStatus::State::Cancelled)
            return Work{tr("Cancelled"), {}, tr("Resume"), [session] { session->resume(); }};
    }
    return {};
}

void WorkIndicator::refresh() {
    const std::optional<Work> work = currentWork();
    if (!work) {
        appearLater_->stop();
        hide();
        return;
    }
    title_->setText(work->title);
    bar_->setVisible(work->progress.has_value());
    bar_->setValue(qRound(100 * work->progress.value_or(0)));
    action_->setText(work->actionText);
    if (isHidden() && !appearLater_->isActive())
        appearLater_->start();
}

} // namespace

BoardBar::BoardBar(Workspace& workspace, JobLane& fileJobs)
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
    row->addWidget(newModeSwitch(workspace));
    row->addWidget(status_);
    row->addStretch();
    row->addWidget(new WorkIndicator(workspace, fileJobs));
    row->addWidget(reason_);
    row->addWidget(push_);

    connect(push_, &QPushButton::clicked, this, [this] { confirmAndPush(workspace_, this); });
    workspace.watch(this, [this] { refresh(); });
}

void BoardBar::refresh() {
    const Readiness readiness = Readiness::toPush(workspace_);
    setReadiness(push_, readiness);
    if (readiness && !PushConcerns::of(workspace_).isEmpty())
        reason_->say(workspace_.session.design()->assessment.worseSeats.empty()
                         ? tr("Read the warnings in step 4")
                         : tr("May make a seat worse: see step 4"),
                     Tone::Caution);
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
    const std::vector<TuneState>& tunes = workspace_.session.tunes();
    const auto playing = std::ranges::find_if(tunes, [this](const TuneState& tune) {
        return tune.label != workspace_.session.currentTune() &&
               workspace_.pushingAll.holding(tune) == PushAllControl::Holding::Playing;
    });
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
    else if (playing != tunes.end())
        say(tr("running “%1”")
                .arg(fontMetrics().elidedText(tuneName(playing->label), Qt::ElideRight,
                                              10 * fontMetrics().height())),
            Tone::Caution);
    else
        say(tr("running another design"), Tone::Caution);
}

} // namespace evenseat
