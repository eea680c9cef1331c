#include "app/gui/push/tunes_card.h"

#include "app/gui/push/risk_question.h"
#include "app/gui/results/figure_table.h"
#include "app/gui/widgets/buttons.h"
#include "app/project/tunes.h"
#include "app/workflow/workspace.h"

#include <QPushButton>

namespace evenseat {

TunesCard::TunesCard(Workspace& workspace, QWidget* parent)
    : FormCard(tr("Tunes"), tr("Each tune has a preset of its own on the board.")),
      workspace_(workspace),
      table_(new FigureTable(tr("Tunes and their presets"),
                             {{tr("Tune")}, {tr("Preset")}, {tr("On the board")}})),
      pushAll_(newPrimaryButton("pushAll", tr("Push all tunes"),
                                tr("Send each tune to its preset. The others play briefly, and the "
                                   "current one is left playing."))),
      error_(new Callout(Tone::Bad)) {
    setParent(parent); // or it could be shown as a window of its own
    table_->setObjectName("tunePresets");
    table_->setColumnWidth(2, fontMetrics().height() * 11);
    error_->setObjectName("pushAllError");
    column()->addWidget(table_);
    column()->addWidget(pushAll_);
    column()->addWidget(error_);

    connect(pushAll_, &QPushButton::clicked, &workspace.pushingAll, &PushAllControl::request);
    connect(&workspace.pushingAll, &PushAllControl::offered, this, &TunesCard::confirm);
    workspace.watch(this, [this] { showTunes(); });
}

void TunesCard::showTunes() {
    const std::vector<TuneState>& tunes = workspace_.session.tunes();
    const PushAllControl& pushing = workspace_.pushingAll;
    if (tunes.size() < 2)
        return hide();
    show();
    std::vector<FigureTable::Row> rows;
    for (const TuneState& tune : tunes)
        rows.push_back(
            {.cells = {tuneName(tune.label), QString::number(tune.label.preset.value_or(0) + 1),
                       standingOf(tune)},
             .warnedColumn = tune.status.state == StepStatus::State::Failed ? 2 : -1});
    table_->setRows(std::move(rows));
    table_->setFixedHeight(table_->heightFor(int(tunes.size())));
    setReadiness(pushAll_, pushing.isWaiting() ? Readiness(tr("The tunes are being designed…"))
                                               : pushing.readiness());
    pushAll_->setText(pushing.isWaiting() ? tr("Designing, then pushing…") : tr("Push all tunes"));
    error_->setMessage(pushing.error());
}

QString TunesCard::standingOf(const TuneState& tune) const {
    if (tune.status.state == StepStatus::State::Failed)
        return tr("The design failed");
    if (!tune.design)
        return tune.status.state == StepStatus::State::Working ? tr("Designing…")
                                                               : tr("Not designed");
    switch (workspace_.pushingAll.holding(tune)) {
    case PushAllControl::Holding::Empty:
        return tr("No, preset is empty");
    case PushAllControl::Holding::Other:
        return tr("No, other filters");
    case PushAllControl::Holding::Stored:
        return tr("Yes");
    case PushAllControl::Holding::Playing:
        return tr("Yes, selected");
    case PushAllControl::Holding::Unknown:
        break;
    }
    return tr("Not connected");
}

void TunesCard::confirm(const PushAllControl::Offer& offer) {
    if (offer.concerns.isEmpty() ||
        userAccepts(this, tr("Push all tunes?"), offer.concerns,
                    offer.removesCrossovers ? tr("Remove the crossovers") : tr("Push anyway")))
        workspace_.pushingAll.accept(offer);
}

} // namespace evenseat
