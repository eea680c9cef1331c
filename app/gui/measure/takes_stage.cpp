#include "app/actions/take_wording.h"
#include "app/gui/measure/stage.h"
#include "app/gui/measure/verdict_card.h"
#include "app/gui/widgets/buttons.h"
#include "app/gui/widgets/tone.h"
#include "app/workflow/readiness.h"
#include "plots/cabin_view.h"
#include "plots/level_meters.h"

#include <QBoxLayout>
#include <QFileDialog>
#include <QHeaderView>
#include <QProgressBar>
#include <QPushButton>
#include <QTreeWidget>

namespace evenseat {
namespace {

/// Take by take: where the microphone goes, how each take stands, and the way to make it.
class TakesStage : public Stage {
    Q_DECLARE_TR_FUNCTIONS(TakesStage)

public:
    explicit TakesStage(Workspace& workspace);
    StepSummary summary() const override;

private:
    void showTakes();
    void showCabin();
    void showActivity();
    void showMeters();
    StepSummary statusOf(std::size_t take) const;
    QString instruction() const;

    Callout* instruction_;
    CabinView* cabin_;
    QTreeWidget* list_;
    LevelMeters* meters_;
    QProgressBar* progress_;
    QLabel* playing_;
    QLabel* recordingNote_;
    QPushButton* start_;
    QPushButton* saveSignal_;
    QPushButton* loadRecording_;
};

constexpr std::size_t mostPlacementsShown = 6;

TakesStage::TakesStage(Workspace& workspace)
    : Stage(workspace, tr("Engine and fan off, doors and windows shut. Sit in the same place for "
                          "every take, and keep still. Choose a take in the list to redo it.")),
      instruction_(new Callout(Tone::Accent)), cabin_(new CabinView), list_(new QTreeWidget),
      meters_(new LevelMeters), progress_(new QProgressBar), playing_(new ToneLabel),
      recordingNote_(new ToneLabel),
      start_(newPrimaryButton("startMeasuring", {},
                              tr("Play the test signal on each speaker in turn, and record it."))),
      saveSignal_(newButton("saveSignal", tr("Save the test signal…"),
                            tr("Write a WAV file with a channel for each speaker."))),
      loadRecording_(newPrimaryButton("loadRecording", tr("Load its recording…"),
                                      tr("Judge a recording of the test signal as this take."))) {
    instruction_->setObjectName("placement");
    cabin_->setObjectName("takesCabin");
    cabin_->setToolTip(tr("The marked seats are where the microphones go for this take."));
    playing_->setObjectName("playing");
    recordingNote_->setObjectName("recordingNote");
    recordingNote_->setWordWrap(true);
    meters_->setObjectName("takeMeters");
    progress_->setAccessibleName(tr("Progress of the take"));
    list_->setObjectName("takes");
    list_->setAccessibleName(tr("Takes"));
    list_->setHeaderLabels({tr("Take"), tr("Where"), tr("Verdict")});
    list_->setMinimumHeight(fontMetrics().height() * 5);
    list_->setRootIsDecorated(false);
    list_->header()->setStretchLastSection(false);
    list_->header()->setSectionResizeMode(QHeaderView::ResizeToContents);
    list_->header()->setSectionResizeMode(1, QHeaderView::Stretch);
    column()->addWidget(instruction_);
    column()->addLayout(newRow({playing_, saveSignal_, loadRecording_, start_}));
    column()->addWidget(recordingNote_);
    column()->addWidget(progress_);
    column()->addWidget(meters_);
    column()->addWidget(cabin_, 3);
    column()->addWidget(list_, 1);

    connect(start_, &QPushButton::clicked, &measuring(), &MeasureControl::measureTake);
    connect(saveSignal_, &QPushButton::clicked, this, [this] {
        const QString path = QFileDialog::getSaveFileName(this, tr("Save the test signal"),
                                                          "test.wav", tr("WAV files (*.wav)"));
        if (!path.isEmpty())
            measuring().saveTestSignal(path);
    });
    connect(loadRecording_, &QPushButton::clicked, this, [this] {
        const QString path = QFileDialog::getOpenFileName(this, tr("Load a recording"));
        if (!path.isEmpty())
            measuring().loadRecording(path);
    });
    const auto choose = [this](QTreeWidgetItem* item) {
        measuring().chooseTake(std::size_t(list_->indexOfTopLevelItem(item)));
    };
    connect(list_, &QTreeWidget::currentItemChanged, this, choose);
    connect(list_, &QTreeWidget::itemClicked, this, choose);
    connect(&measuring(), &MeasureControl::metersChanged, this, &TakesStage::showMeters);
    workspace.watch(this, [this] { showActivity(); });
}

StepSummary TakesStage::summary() const {
    const std::size_t finished = measuring().finishedTakes();
    if (measuring().mismatch())
        return {tr("Setup changed"), Tone::Caution};
    return {tr("%1 of %2 done").arg(finished).arg(plan().takes.size()),
            finished > 0 && finished == plan().takes.size() ? Tone::Good : Tone::Quiet};
}

StepSummary TakesStage::statusOf(std::size_t take) const {
    const bool refused = measuring().refusal(take) != nullptr;
    if (!measuring().isFinished(take))
        return refused ? StepSummary{tr("Refused: redo it"), Tone::Bad} : StepSummary{tr("To do")};
    const TakeReport* report = measuring().report(take);
    const QString verdict = report ? TakeWording::verdict(report->verdict) : tr("Done");
    return {refused ? tr("%1 (redo refused)").arg(verdict) : verdict,
            report ? toneOf(report->verdict) : Tone::Good};
}

QString TakesStage::instruction() const {
    const std::size_t take = measuring().currentTake();
    if (take >= plan().takes.size())
        return {};
    const auto microphones = plan().takes[take].microphones.size();
    const QString where =
        microphones > mostPlacementsShown
            ? tr("Place the %1 microphones in the order of their inputs, filling one seat after "
                 "another: %2.")
                  .arg(QString::number(microphones), TakeWording::title(plan(), take))
            : TakeWording::placement(plan(), take);
    if (measuring().finishedTakes() == plan().takes.size())
        return tr("Every take is done: go on to Analyze and pick. To redo take %1:\n%2")
            .arg(QString::number(take + 1), where);
    return tr("Take %1 of %2\n%3")
        .arg(QString::number(take + 1), QString::number(plan().takes.size()), where);
}

void TakesStage::showTakes() {
    const QSignalBlocker quiet(list_);
    const int count = int(plan().takes.size());
    while (list_->topLevelItemCount() > count)
        delete list_->topLevelItem(count);
    for (int row = 0; row < count; ++row) {
        QTreeWidgetItem* item = row < list_->topLevelItemCount() ? list_->topLevelItem(row)
                                                                 : new QTreeWidgetItem(list_);
        const StepSummary state = statusOf(std::size_t(row));
        item->setText(0, QString::number(row + 1));
        item->setText(1, TakeWording::title(plan(), std::size_t(row)));
        item->setText(2, state.text);
        item->setForeground(2, toneColor(state.tone, palette()));
    }
    list_->setCurrentItem(list_->topLevelItem(int(measuring().currentTake())));

    std::vector<int> inputs;
    if (measuring().currentTake() < plan().takes.size())
        for (const Placement& microphone : plan().takes[measuring().currentTake()].microphones)
            inputs.push_back(microphone.input);
    meters_->setInputs(inputs);
}

void TakesStage::showCabin() {
    struct Tally {
        int positions = 0;
        int measured = 0;
        bool next = false;
    };
    std::map<int, Tally> seats;
    const Cabin& cabin = plan().cabin;
    for (std::size_t take = 0; take < plan().takes.size(); ++take) {
        const bool finished = measuring().isFinished(take);
        for (const Placement& microphone : plan().takes[take].microphones) {
            const auto position =
                std::ranges::find(cabin.positions, microphone.position, &Position::number);
            if (position == cabin.positions.end())
                continue;
            Tally& seat = seats[position->seat];
            ++seat.positions;
            seat.measured += finished ? 1 : 0;
            seat.next = seat.next || take == measuring().currentTake();
        }
    }
    const bool allDone = measuring().finishedTakes() == plan().takes.size();
    std::map<CabinItem, CabinView::State> states;
    for (const auto& [number, seat] : seats)
        states[{true, number}] = {
            .text = seat.next && !allDone             ? tr("Mic here")
                    : seat.measured == seat.positions ? tr("Measured")
                    : seat.measured == 0
                        ? tr("Not measured")
                        : tr("%L1 of %L2 done").arg(seat.measured).arg(seat.positions),
            .highlighted = seat.next};
    cabin_->setCabin(cabin);
    cabin_->setStates(std::move(states));
}

void TakesStage::showActivity() {
    const bool busy = measuring().isMeasuring();
    const bool files = measuring().setup().usesFiles();
    const std::size_t take = measuring().currentTake();
    if (!busy) {
        showTakes();
        showCabin();
        instruction_->setMessage(instruction());
    }
    list_->setEnabled(!busy);
    start_->setText(
        (measuring().isFinished(take) ? tr("Redo take %1") : tr("Measure take %1")).arg(take + 1));
    const Readiness readiness = Readiness::toMeasure(workspace());
    for (QPushButton* button : {start_, saveSignal_, loadRecording_}) {
        setReadiness(button, button == loadRecording_ ? Readiness::toLoadRecording(workspace())
                                                      : readiness);
        button->setVisible(files != (button == start_));
    }
    meters_->setVisible(!files);
    recordingNote_->setText(measuring().recordingNote());
    recordingNote_->setVisible(!measuring().recordingNote().isEmpty());
    progress_->setTextVisible(busy);
    progress_->setValue(busy ? qRound(100 * measuring().progress()) : 0);

    const DeviceInfo output = measuring().devices().named(plan().outputDevice);
    if (busy)
        showMeters();
    else if (!readiness)
        playing_->clear();
    else if (!measuring().savedSignalPath().isEmpty())
        playing_->setText(tr("Saved. Start the recorder, then play the file once."));
    else if (files && !plan().testFileBands.empty() &&
             plan().testFileBands != safeBandsOf(plan().cabin))
        playing_->setText(
            tr("The test signal has other safe bands. Save it again to use the new ones."));
    else if (files)
        playing_->setText(tr("One test signal serves every take."));
    else if (output.simulated)
        playing_->setText(tr("This cabin is simulated: nothing will sound."));
    else
        playing_->setText(tr("About %1 s of sound. Esc stops it.")
                              .arg(qRound(takeSeconds(plan(), output.defaultRateHz))));
}

void TakesStage::showMeters() {
    const TakeState& state = measuring().takeState();
    meters_->setPeaks(state.inputPeaks);
    if (state.fractionDone >= 1 || measuring().setup().usesFiles())
        playing_->setText(tr("Processing…"));
    else if (state.speaker == 0)
        playing_->setText(tr("Keep still…"));
    else
        playing_->setText(
            tr("Keep still. Playing: %1")
                .arg(QString::fromStdString(plan().cabin.speakerLabel(state.speaker))));
}

} // namespace

Stage* newTakesStage(Workspace& workspace) {
    return new TakesStage(workspace);
}

} // namespace evenseat
