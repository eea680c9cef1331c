#include "app/gui/push/push_page.h"

#include "app/gui/push/connection_card.h"
#include "app/gui/push/risk_question.h"
#include "app/gui/push/tunes_card.h"
#include "app/gui/widgets/buttons.h"
#include "app/gui/widgets/fact_list.h"
#include "app/gui/widgets/tone.h"
#include "app/project/tunes.h"
#include "app/workflow/push_concerns.h"
#include "app/workflow/readiness.h"
#include "app/workflow/workspace.h"
#include "dsp_target/link/board_text.h"

#include <QBoxLayout>
#include <QComboBox>
#include <QGridLayout>
#include <QPushButton>
#include <QScrollArea>
#include <QStandardItemModel>

namespace evenseat {
namespace {

/// A line for each output that the playing design feeds.
std::vector<FactList::Fact> meterFacts(const dsp::BoardStatus& status) {
    std::vector<FactList::Fact> facts;
    for (int output = 0; output < std::min(status.playing().outputs, dsp::maxOutputs); ++output) {
        const float peak = status.meters.peaks[output];
        const QString level = peak > 0 ? PushPage::tr("%L1 dBFS").arg(gainToDb(peak), 0, 'f', 1)
                                       : PushPage::tr("silent");
        facts.push_back(
            {PushPage::tr("Output %1").arg(output + 1),
             PushPage::tr("%1, %L2 clipped").arg(level).arg(status.meters.clips[output]),
             PushPage::tr("The latest peak, and how many samples the limiter has had to bring down "
                          "to full scale since the board started.")});
    }
    return facts;
}

/// Its number, and the name of what it holds. Presets count from 0.
QString presetLabel(const Workspace& workspace, int preset) {
    const std::optional<BoardState>& state = workspace.board.state();
    if (!state)
        return PushPage::tr("Preset %1").arg(preset + 1);
    const dsp::PresetSummary& held = state->status.presets[preset];
    return PushPage::tr("%1: %2")
        .arg(preset + 1)
        .arg(held.empty() ? PushPage::tr("empty") : toText(held.name));
}

/// Asks first if the preset lacks crossovers that are playing.
void confirmAndSelect(BoardControl& board, int preset, QWidget* parent) {
    if (!board.state())
        return;
    const dsp::BoardStatus& status = board.state()->status;
    const std::uint32_t lost =
        status.playing().protection.lostWith(status.presets[preset].protection);
    if (lost == 0)
        board.selectPreset(preset);
    else if (userAccepts(parent, PushPage::tr("Play this preset?"), lostCrossoversText(lost),
                         PushPage::tr("Remove the crossovers")))
        board.selectPreset(preset, dsp::CrossoverRemoval::Allowed);
}

/// A button for each preset, which plays it. The one that is down is playing.
QWidget* newPresetList(Workspace& workspace) {
    auto* widget = new QWidget;
    widget->setAccessibleName(PushPage::tr("Presets"));
    auto* grid = new QGridLayout(widget);
    grid->setContentsMargins(0, 0, 0, 0);
    grid->setSpacing(2);
    for (int preset = 0; preset < dsp::presetCount; ++preset) {
        auto* button = newButton(qPrintable(QString("preset%1").arg(preset + 1)), {},
                                 PushPage::tr("Play this preset."));
        button->setCheckable(true);
        button->setSizePolicy(QSizePolicy::Ignored, QSizePolicy::Fixed);
        grid->addWidget(button, preset / 2, preset % 2);
        QObject::connect(button, &QPushButton::clicked, widget, [&workspace, preset, button] {
            button->toggle(); // it goes down only once the board says so
            confirmAndSelect(workspace.board, preset, button);
        });
        workspace.watch(widget, [&workspace, preset, button] {
            const std::optional<BoardState>& state = workspace.board.state();
            const bool empty = !state || state->status.presets[preset].empty();
            QString text = button->fontMetrics().elidedText(presetLabel(workspace, preset),
                                                            Qt::ElideMiddle, 180);
            button->setText(text.replace("&", "&&"));
            button->setChecked(!empty && state->status.activePreset == preset);
            setReadiness(button,
                         empty ? Readiness(PushPage::tr("Nothing has been pushed to this preset."))
                               : Readiness::toAskBoard(workspace));
        });
    }
    return widget;
}

} // namespace

void confirmAndPush(Workspace& workspace, QWidget* parent) {
    const Filters* filters = workspace.session.currentFilters();
    const std::uint32_t lost = filters ? workspace.board.crossoversLostWith(*filters) : 0;
    const QString concerns =
        (lostCrossoversText(lost) + "\n\n" + PushConcerns::of(workspace)).trimmed();
    const QString yes =
        lost != 0 ? PushPage::tr("Remove the crossovers") : PushConcerns::tr("Push anyway");
    if (concerns.isEmpty() ||
        userAccepts(parent, PushConcerns::tr("Push these filters?"), concerns, yes))
        workspace.push(lost != 0 ? dsp::CrossoverRemoval::Allowed : dsp::CrossoverRemoval::Refused);
}

PushPage::PushPage(Workspace& workspace)
    : workspace_(workspace), filterFacts_(new FactList), boardFacts_(new FactList),
      simulated_(new Callout(Tone::Caution)), concerns_(new Callout(Tone::Caution)),
      fault_(new Callout(Tone::Bad)), verdict_(new Callout(Tone::Quiet)),
      push_(
          newPrimaryButton("pushFromPage", tr("Push to the board"),
                           tr("Send these filters; the board checks them before it plays them."))),
      pushPreset_(new QComboBox),
      check_(newButton("checkBoard", tr("Check the board"),
                       tr("Compare the board's arithmetic with this computer's. The music pauses, "
                          "and no test sound is heard."))),
      checkVerdict_(new Callout(Tone::Quiet)) {
    checkVerdict_->setObjectName("checkVerdict");
    pushPreset_->setObjectName("pushPreset");
    pushPreset_->setAccessibleName(tr("Preset to push to"));
    pushPreset_->setToolTip(tr("A push replaces what this preset holds, and plays it. Choosing "
                               "another tune's preset swaps the two."));
    pushPreset_->setSizeAdjustPolicy(QComboBox::AdjustToMinimumContentsLengthWithIcon);
    pushPreset_->addItem(tr("To the preset that is playing"));
    for (int preset = 0; preset < dsp::presetCount; ++preset)
        pushPreset_->addItem(QString());
    concerns_->setObjectName("pushConcerns");
    verdict_->setObjectName("pushVerdict");

    auto* filters =
        new FormCard(tr("Filters to push"), tr("The design for the latest picks and settings."));
    filters->column()->addWidget(filterFacts_);
    filters->column()->addSpacing(6);
    filters->column()->addWidget(simulated_);
    filters->column()->addWidget(concerns_);
    filters->column()->addWidget(pushPreset_);
    filters->column()->addWidget(push_);
    filters->column()->addWidget(verdict_);
    filters->column()->addStretch();
    workspace.watch(filters, [filters, &session = workspace.session] {
        filters->setCaption(hasNamedTunes(session.project()) ? tuneName(session.currentTune())
                                                             : QString());
    });

    auto* board = new FormCard(tr("On the board"), tr("What the board last reported."));
    board->column()->addWidget(newPresetList(workspace));
    auto* scroller = new QScrollArea; // sixteen outputs need more room than a laptop has
    scroller->setFrameShape(QFrame::NoFrame);
    scroller->setWidgetResizable(true);
    scroller->setWidget(boardFacts_);
    scroller->viewport()->setAutoFillBackground(false);
    boardFacts_->setAutoFillBackground(false);
    board->column()->addWidget(scroller, 1);
    board->column()->addWidget(fault_);
    board->column()->addWidget(checkVerdict_);
    board->column()->addWidget(check_);

    auto* row = new QHBoxLayout(this);
    auto* left = new QVBoxLayout;
    left->addWidget(new ConnectionCard(workspace.board), 1);
    left->addWidget(new TunesCard(workspace, this));
    row->addLayout(left, 1);
    row->addWidget(filters, 1);
    row->addWidget(board, 1);

    connect(push_, &QPushButton::clicked, this, [this] { confirmAndPush(workspace_, this); });
    connect(check_, &QPushButton::clicked, &workspace.board, &BoardControl::check);
    connect(pushPreset_, &QComboBox::activated, this, &PushPage::choosePreset);
    workspace.watch(this, [this] {
        showFilters();
        showBoard();
        showPresets();
        showCheck();
        showVerdict();
    });
}

void PushPage::showFilters() {
    const Session& session = workspace_.session;
    const Filters* filters = session.currentFilters();
    const bool simulated = filters && session.measurement()->origin == Origin::Simulated;
    simulated_->setMessage(
        simulated ? tr("These filters are for a simulated cabin. They will not suit a real car.")
                  : QString());
    concerns_->setMessage(PushConcerns::of(workspace_));
    if (!filters) {
        filterFacts_->setFacts({}, tr("There are no current filters."));
        return;
    }
    const DesignResult& design = *session.design();
    const Prediction& prediction = design.assessment.designed;
    double peakDb = gainToDb(0);
    for (const OutputPrediction& output : prediction.outputs)
        peakDb = std::max(peakDb, output.worstCasePeakDb);
    filterFacts_->setFacts({
        {tr("Bass band"),
         tr("%L1 to %L2 Hz").arg(design.settings.band.lowHz).arg(design.settings.band.highHz),
         tr("The frequencies at which the seats are evened out.")},
        {tr("Signals"), tr("%1 in, %2 out").arg(filters->inputs()).arg(filters->outputs()),
         tr("Each speaker is fed by the board's output of the same number.")},
        {tr("Bass deviation"),
         tr("%L1 dB before, %L2 dB expected")
             .arg(prediction.before.deviationDb, 0, 'f', 1)
             .arg(design.assessment.expected.score.deviationDb, 0, 'f', 1),
         tr("How far a position's level strays from the target within the band, on average.")},
        {tr("Latency"), tr("%L1 ms").arg(1000 * filters->latencyS(), 0, 'f', 1),
         tr("How much later the sound comes through the filters.")},
        {tr("Attenuation"), tr("%L1 dB").arg(gainToDb(1 / filters->gain), 0, 'f', 1),
         tr("All outputs are turned down by this much, to make room for the highest boost.")},
        {tr("Worst-case peak"), tr("%1%L2 dBFS").arg(peakDb > 0 ? "+" : "").arg(peakDb, 0, 'f', 1),
         tr("The highest level that any full-scale signal could cause at an output.")},
    });
}

void PushPage::showBoard() {
    const std::optional<BoardState>& state = workspace_.board.state();
    fault_->setMessage(state ? toText(state->status.fault) : QString());
    if (!state) {
        boardFacts_->setFacts({}, tr("Connect a board to see what it plays."));
        return;
    }
    const auto& [info, status] = *state;
    const dsp::PresetSummary& playing = status.playing();
    std::vector<FactList::Fact> facts{
        {tr("Name"), toText(info.name), tr("What the board calls itself.")},
        {tr("Audio"),
         tr("%1 in, %2 out, at %L3 kHz").arg(info.inputs).arg(info.outputs).arg(info.rateHz / 1e3),
         tr("The board's channels and sample rate, to which a push fits the filters.")},
        {tr("Channels"), channelsText(info),
         tr("The crossovers, EQ and delay that the board can play on each output.")},
        {tr("Sound"),
         status.meters.audioRunning ? tr("running, %1% load").arg(qRound(100 * status.meters.load))
                                    : tr("no audio device is running"),
         tr("Whether audio is passing through the board, and how busy that keeps it.")},
        {tr("Mode"), toText(status.mode),
         tr("Change it with the buttons at the foot of the window.")},
        {tr("Filters"), playing.empty() ? tr("none") : toText(playing.name),
         tr("The design that the board has stored, and keeps when its power is cut.")}};
    if (!playing.empty())
        facts.push_back({tr("Digest"), digestText(playing.digest),
                         tr("The board's own checksum of those filters.")});
    if (const std::uint32_t outputs = playing.protection.protectedOutputs; !playing.empty())
        facts.push_back({tr("Crossovers"), outputs == 0 ? tr("none") : outputsText(outputs),
                         tr("They play in bypass too.")});
    if (status.meters.audioRunning) {
        facts.push_back({tr("Dropouts"), QString::number(status.meters.dropouts),
                         tr("How often the sound has had a gap since the board started.")});
        std::ranges::move(meterFacts(status), std::back_inserter(facts));
    }
    boardFacts_->setFacts(facts);
}

void PushPage::choosePreset(int row) {
    const std::optional<int> preset = row > 0 ? std::optional(row - 1) : std::nullopt;
    workspace_.session.editTunes(
        [preset](Project& project) { setTunePreset(project, project.tune.id, preset); },
        tr("Choose preset"));
}

void PushPage::showPresets() {
    const Session& session = workspace_.session;
    pushPreset_->setEnabled(session.measurement() != nullptr);
    pushPreset_->setCurrentIndex(session.currentTune().preset.value_or(-1) + 1);
    // Each of several tunes needs a preset of its own.
    static_cast<QStandardItemModel*>(pushPreset_->model())
        ->item(0)
        ->setEnabled(session.project().otherTunes.empty());
    for (int preset = 0; preset < dsp::presetCount; ++preset)
        pushPreset_->setItemText(preset + 1,
                                 tr("To preset %1")
                                     .arg(workspace_.board.state() ? presetLabel(workspace_, preset)
                                                                   : QString::number(preset + 1)));
}

void PushPage::showCheck() {
    const BoardControl& board = workspace_.board;
    const bool empty = board.state() && board.state()->status.playing().empty();
    setReadiness(check_,
                 empty ? Readiness(tr("Push filters first.")) : Readiness::toAskBoard(workspace_));
    const std::optional<BoardCheck>& check = board.lastCheck();
    if (board.activity() == BoardControl::Activity::Checking)
        checkVerdict_->setMessage(tr("Checking… %1%").arg(qRound(100 * board.progress())),
                                  Tone::Quiet);
    else if (!check)
        checkVerdict_->setMessage({});
    else if (check->passed())
        checkVerdict_->setMessage(tr("Passed: the board computes what this computer does. Its "
                                     "sound card and wiring are not part of this check."),
                                  Tone::Good);
    else
        checkVerdict_->setMessage(tr("Failed: the board's output differs by %L1 dB, and at most "
                                     "%L2 dB is right. Update its software and push again.")
                                      .arg(check->worstErrorDb(), 0, 'f', 0)
                                      .arg(BoardCheck::limitDb),
                                  Tone::Bad);
}

void PushPage::showVerdict() {
    const Readiness readiness = Readiness::toPush(workspace_);
    const BoardControl& board = workspace_.board;
    const auto isCurrentAndStored = [this](const TuneState& tune) {
        return tune.label == workspace_.session.currentTune() &&
               workspace_.pushingAll.holding(tune) == PushAllControl::Holding::Stored;
    };
    setReadiness(push_, readiness);
    if (!readiness)
        verdict_->setMessage(readiness.whyNot(), Tone::Quiet);
    else if (std::ranges::any_of(workspace_.session.tunes(), isCurrentAndStored))
        verdict_->setMessage(
            tr("The board has these filters, but plays another preset. Press theirs on the right."),
            Tone::Caution);
    else if (!board.holds(*workspace_.session.currentFilters()))
        verdict_->setMessage(tr("Turn the volume down before the first push."), Tone::Accent);
    else if (board.state()->status.mode == dsp::BoardMode::Enabled)
        verdict_->setMessage(
            tr("The board has these filters. Compare with Enable and Bypass below."), Tone::Good);
    else
        verdict_->setMessage(tr("The board has these filters. Press Enable below to use them."),
                             Tone::Caution);
}

} // namespace evenseat
