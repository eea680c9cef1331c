#include "app/gui/analyze/pick_explainer.h"

#include "app/gui/analyze/pick_wording.h"
#include "app/gui/widgets/buttons.h"
#include "app/workflow/session.h"

#include <QBoxLayout>
#include <QDialog>
#include <QLabel>
#include <QPlainTextEdit>
#include <QPushButton>

namespace evenseat {

PickExplainer::PickExplainer(Session& session, QWidget* parent)
    : QWidget(parent), session_(session), words_(new QLabel),
      showSteps_(newButton("showPickSteps", tr("Step by step…"), {})),
      stepsDialog_(new QDialog(this)), steps_(new QPlainTextEdit) {
    words_->setObjectName("pickWords");
    words_->setTextFormat(Qt::PlainText);
    words_->setWordWrap(true);
    // The plots must not move when the words change.
    words_->setFixedHeight(2 * fontMetrics().lineSpacing());
    words_->setSizePolicy(QSizePolicy::Ignored, QSizePolicy::Fixed);
    auto* row = new QHBoxLayout(this);
    row->setContentsMargins(2, 0, 2, 0);
    row->addWidget(words_, 1);
    row->addWidget(showSteps_);

    stepsDialog_->setWindowTitle(tr("The pick, step by step"));
    stepsDialog_->resize(600, 500);
    steps_->setObjectName("pickSteps");
    steps_->setAccessibleName(stepsDialog_->windowTitle());
    steps_->setReadOnly(true);
    steps_->setPlaceholderText(tr("Select a pick to see its numbers."));
    (new QVBoxLayout(stepsDialog_))->addWidget(steps_);

    connect(showSteps_, &QPushButton::clicked, this, [this] {
        stepsDialog_->show();
        preview({});
    });
    for (const auto signal : {&Session::analysisChanged, &Session::settingsChanged})
        connect(&session, signal, this, [this] { preview({}); });
    connect(&session, &Session::pickAnalysisChanged, this, &PickExplainer::showSelected);
    connect(&previewing_, &JobLane::failed, this, [this] { explain({}, false); });
    showSelected();
}

void PickExplainer::select(int pick) {
    if (std::exchange(selected_, pick) != pick)
        showSelected();
}

void PickExplainer::preview(std::optional<double> hz) {
    if (!hz || !session_.analysis()) {
        previewing_.cancel();
        previewShown_ = false;
        showSelected();
        return;
    }
    std::vector<double> picksHz = session_.settings().picksHz;
    const auto pick = std::size_t(std::ranges::find(picksHz, *hz) - picksHz.begin());
    const bool isNew = pick == picksHz.size();
    if (isNew)
        picksHz.push_back(*hz);
    previewing_.start([analysis = *session_.analysis(), picksHz, pick](
                          const Progress&) { return detailOf(analysis.withPicks(picksHz), pick); },
                      [this, isNew](const PickDetail& detail) {
                          previewShown_ = true;
                          explain(detail, isNew);
                      });
}

void PickExplainer::showSelected() {
    if (previewShown_)
        return;
    const PickAnalysis* result = session_.analysis() ? session_.pickAnalysis() : nullptr;
    if (result && selected_ >= 0 && selected_ < std::ssize(result->picks))
        explain(detailOf(*result, std::size_t(selected_)), false);
    else
        explain({}, false);
}

void PickExplainer::explain(const std::optional<PickDetail>& detail, bool isPreview) {
    showSteps_->setEnabled(selected_ >= 0);
    showSteps_->setToolTip(selected_ >= 0 ? tr("Shows the numbers behind the selected pick.")
                                          : tr("Select a pick first."));
    if (detail && session_.analysis()) {
        const Cabin& cabin = session_.analysis()->cabin();
        const QString summary = PickWording::summary(*detail, cabin);
        words_->setText(isPreview ? tr("If you pick this: %1").arg(summary) : summary);
        if (stepsDialog_->isVisible() && !isPreview)
            steps_->setPlainText(PickWording::steps(*detail, cabin));
    } else {
        words_->setText(tr("Point at a peak to see what picking it would do, and click to pick it. "
                           "Drag a pick to move it. Keys: ← → go from peak to peak, Enter picks, "
                           "Shift+← → nudge, Delete removes."));
        steps_->clear();
    }
    emit detailChanged(detail);
}

} // namespace evenseat
