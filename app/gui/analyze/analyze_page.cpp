#include "app/gui/analyze/analyze_page.h"

#include "app/gui/analyze/analysis_controls.h"
#include "app/gui/analyze/pick_tables.h"
#include "app/gui/results/editing.h"
#include "app/gui/results/notice.h"
#include "app/gui/results/responses_card.h"
#include "app/gui/results/wording.h"
#include "plots/condition_plot.h"
#include "plots/inverse_grid.h"

#include <QBoxLayout>
#include <QRadioButton>
#include <QShortcut>
#include <QToolButton>

namespace evenseat {

AnalyzePage::AnalyzePage(Session& session, QWidget* parent)
    : QWidget(parent), session_(session), condition_(new ConditionPlot), picks_(new PickTable),
      seats_(new SeatTargetTable), inverse_(new InverseGrid),
      error_(new Notice(Notice::Tone::Warning)), notes_(new Notice(Notice::Tone::Note)) {
    condition_->setObjectName("conditionPlot");
    picks_->setObjectName("pickTable");
    seats_->setObjectName("seatTargetTable");
    inverse_->setObjectName("inverseGrid");
    error_->setObjectName("analysisError");
    notes_->setObjectName("analysisNotes");

    auto* plots = new QVBoxLayout;
    plots->addWidget(makeConditionCard(), 1);
    plots->addWidget(new ResponsesCard(session), 1);

    picks_->setFixedHeight(picks_->heightFor(4));
    seats_->setFixedHeight(seats_->heightFor(4));
    auto* tables = new QHBoxLayout;
    tables->addWidget(makePicksCard(), 7);
    tables->addWidget(new Card(tr("Seat gains and delays"),
                               tr("Letting the seats differ by this much avoids the patterns that "
                                  "are hard at the picks."),
                               seats_),
                      5);
    auto* details = new QVBoxLayout;
    details->addLayout(tables);
    details->addWidget(makeInverseCard(), 1);

    auto* columns = new QHBoxLayout;
    columns->addLayout(plots, 1);
    columns->addLayout(details, 1);
    auto* layout = new QVBoxLayout(this);
    layout->addWidget(new AnalysisControls(session));
    layout->addWidget(error_);
    layout->addLayout(columns, 1);
    layout->addWidget(notes_);

    connect(&session, &Session::analysisChanged, this, &AnalyzePage::showAnalysis);
    connect(&session, &Session::settingsChanged, this, &AnalyzePage::showPicks);
    connect(&session, &Session::pickAnalysisChanged, this, &AnalyzePage::showPickAnalysis);
    connect(&session, &Session::statusChanged, this, &AnalyzePage::showStatus);
    showAnalysis();
    showPickAnalysis();
}

Card* AnalyzePage::makeConditionCard() {
    connect(condition_, &ConditionPlot::picksEdited, this, &AnalyzePage::takePicks);
    connect(condition_, &ConditionPlot::pickSelected, this, &AnalyzePage::showSelection);
    connect(condition_, &ConditionPlot::dragStarted, &session_, &Session::beginDrag);
    connect(condition_, &ConditionPlot::dragFinished, &session_, &Session::endDrag);

    auto* card = new Card(tr("Hard frequencies"),
                          tr("At a peak, the speakers must work hard against each other to make "
                             "every seat the same."),
                          condition_);
    card->setCaption(tr("Click a peak to pick it. Drag a pick to move it; Delete removes it."));
    return card;
}

Card* AnalyzePage::makePicksCard() {
    removePick_ = new QToolButton;
    removePick_->setObjectName("removePick");
    removePick_->setText(tr("Remove"));
    removePick_->setMaximumHeight(fontMetrics().height() + 4);
    removePick_->setToolTip(tr("Removes the pick that is selected."));
    connect(removePick_, &QToolButton::clicked, condition_, &ConditionPlot::removeSelectedPick);
    auto* deleteKey = new QShortcut(QKeySequence::Delete, picks_);
    deleteKey->setContext(Qt::WidgetShortcut);
    connect(deleteKey, &QShortcut::activated, condition_, &ConditionPlot::removeSelectedPick);
    connect(picks_, &PickTable::itemSelectionChanged, this, [this] {
        const QList<QTableWidgetItem*> selected = picks_->selectedItems();
        condition_->selectPick(selected.isEmpty() ? -1 : selected.front()->row());
    });

    picksCard_ = new Card(
        tr("Picks"), tr("At a pick, the filters stop asking for what the speakers can hardly do."),
        picks_);
    picksCard_->addControl(removePick_);
    return picksCard_;
}

Card* AnalyzePage::makeInverseCard() {
    auto* card =
        new Card(tr("Inverse"),
                 tr("How hard each speaker is driven for each seat: by the direct inverse, "
                    "and by the new one that the picks allow."),
                 inverse_);
    card->setCaption(tr("What each speaker does for each seat"));
    auto* magnitude = new QRadioButton(tr("Magnitude"));
    auto* phase = new QRadioButton(tr("Phase"));
    magnitude->setObjectName("inverseMagnitude");
    phase->setObjectName("inversePhase");
    magnitude->setChecked(true);
    card->addControl(magnitude);
    card->addControl(phase);
    connect(phase, &QRadioButton::toggled, this, [this](bool on) {
        inverse_->setQuantity(on ? InverseGrid::Quantity::Phase : InverseGrid::Quantity::Magnitude);
    });
    return card;
}

void AnalyzePage::takePicks(const std::vector<double>& picksHz) {
    const std::size_t before = session_.settings().picksHz.size();
    changeSetting(session_, &DesignSettings::picksHz, picksHz,
                  picksHz.size() > before   ? tr("Add pick")
                  : picksHz.size() < before ? tr("Remove pick")
                                            : tr("Move pick"));
}

void AnalyzePage::showAnalysis() {
    const Analysis* analysis = session_.analysis();
    condition_->setCondition(analysis ? analysis->curve() : ConditionCurve(),
                             session_.settings().band);
    QStringList notes;
    if (analysis)
        for (const std::string& note : analysis->notes())
            notes << QString::fromStdString(note);
    notes_->setMessage(notes.join(u' '));
    showPicks();
    showStatus();
}

void AnalyzePage::showPicks() {
    const std::vector<double>& picksHz = session_.settings().picksHz;
    condition_->setPicks(picksHz);
    showSelection();

    const Analysis* analysis = session_.analysis();
    picksCard_->setCaption(analysis ? tr("%L1 made; up to %L2 can be met exactly")
                                          .arg(picksHz.size())
                                          .arg(analysis->exactPickCount())
                                    : QString());
}

void AnalyzePage::showPickAnalysis() {
    const PickAnalysis none;
    const bool ready = session_.analysis() && session_.pickAnalysis();
    const PickAnalysis& result = ready ? *session_.pickAnalysis() : none;
    const Cabin cabin = ready ? session_.analysis()->cabin() : Cabin();
    {
        const QSignalBlocker quiet(picks_);
        picks_->showPicks(result.picks);
    }
    seats_->showTargets(result.seats, cabin);
    inverse_->setInverse(result, cabin);
    showSelection();
    showStatus();
}

void AnalyzePage::showSelection() {
    const int selected = condition_->selectedPick();
    const QSignalBlocker quiet(picks_);
    selected < 0 ? picks_->clearSelection() : picks_->selectRow(selected);
    removePick_->setEnabled(selected >= 0);
}

void AnalyzePage::showStatus() {
    const QString& analysisError = session_.analysisStatus().error;
    error_->setMessage(analysisError.isEmpty() ? session_.designStatus().error : analysisError);

    const QString reason = Wording::noAnalysis(session_);
    condition_->setPlaceholder(reason);
    seats_->setPlaceholder(reason);
    inverse_->setPlaceholder(reason);
    picks_->setPlaceholder(
        session_.pickAnalysis() ? tr("No picks yet. Click peak 1 on the plot to start.") : reason);
}

} // namespace evenseat
