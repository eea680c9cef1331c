#include "app/gui/window/work_indicator.h"

#include "app/gui/widgets/buttons.h"
#include "app/gui/widgets/tone_label.h"
#include "app/workflow/workspace.h"

#include <QHBoxLayout>
#include <QProgressBar>
#include <QPushButton>

namespace evenseat {

namespace {
constexpr int appearAfterMs = 250; // quicker work would only flicker
}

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
    for (const auto& [status, title] : {std::pair(session->analysisStatus(), tr("Analyzing")),
                                        std::pair(session->designStatus(), tr("Designing"))}) {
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

} // namespace evenseat
