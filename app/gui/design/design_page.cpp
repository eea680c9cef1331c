#include "app/gui/design/design_page.h"

#include "app/gui/design/car_view.h"
#include "app/gui/design/design_controls.h"
#include "app/gui/design/design_summary.h"
#include "app/gui/design/goal_controls.h"
#include "app/gui/design/live_switch.h"
#include "app/gui/design/score_tables.h"
#include "app/gui/design/speaker_view.h"
#include "app/gui/design/time_card.h"
#include "app/gui/results/notice.h"
#include "app/gui/results/responses_card.h"
#include "app/gui/results/wording.h"
#include "app/gui/widgets/buttons.h"
#include "app/workflow/live_control.h"
#include "app/workflow/push_concerns.h"
#include "app/workflow/session.h"
#include "core/design/design.h"
#include "plots/charts/filter_gain_plot.h"

#include <QBoxLayout>
#include <QPushButton>
#include <QScrollArea>
#include <QTabBar>
#include <QTabWidget>

namespace evenseat {
namespace {

constexpr int carTab = 1;

QScrollArea* scrolling(QWidget* content) {
    auto* area = new QScrollArea;
    area->setFrameShape(QFrame::NoFrame);
    area->setWidgetResizable(true);
    area->setWidget(content);
    return area;
}

QString headroomText(const DesignResult& design) {
    QString text = DesignPage::tr("All outputs are turned down by %1, to offset the highest gain.")
                       .arg(Wording::db(-gainToDb(design.filters.gain)));
    if (std::ranges::any_of(design.assessment.designed.outputs, [](const OutputPrediction& output) {
            return output.worstCasePeakDb > 0;
        }))
        text += u' ' + DesignPage::tr("If loud music distorts, turn the source down.");
    return text;
}

/// Many doubtful choices would leave no room for the page, which lists them anyway.
QString concernsText(const DesignResult& design, const Cabin& cabin) {
    constexpr int mostSpelledOut = 2;
    const std::vector<DesignChoice>& choices = design.filters.choices;
    const auto doubtful = std::ranges::count(choices, true, &DesignChoice::doubtful);
    if (doubtful <= mostSpelledOut)
        return PushConcerns::ofDesign(design.assessment, cabin).simplified();
    Assessment rest = design.assessment;
    std::erase_if(rest.warnings, [&](const std::string& warning) {
        return std::ranges::count(choices, warning, &DesignChoice::text) > 0;
    });
    return (DesignPage::tr(
                "%L1 choices are doubtful: read them under Choices before you play this.")
                .arg(doubtful) +
            u' ' + PushConcerns::ofDesign(rest, cabin))
        .simplified();
}

QString flawsText(const DesignResult& design) {
    QString text;
    for (const std::string& flaw : design.assessment.flaws)
        text += u' ' + QString::fromStdString(flaw);
    return text;
}

QString notesText(const DesignResult& design, const Cabin& cabin) {
    const Expectation& expected = design.assessment.expected;
    std::string text = basisText(expected) + " " + morePositionsText(expected, cabin);
    if (!design.settings.picksHz.empty() && !picksTakeEffect(design.settings))
        text += " " + ignoredPicksText(design.settings);
    return QString::fromStdString(text).simplified();
}

} // namespace

DesignPage::DesignPage(Session& session, QWidget* parent)
    : QWidget(parent), session_(session), gains_(new FilterGainPlot), scores_(new ScoreTable),
      checkScores_(new CheckScoreTable), seats_(new SeatScoreTable), outputs_(new OutputTable),
      attenuation_(new QLabel), error_(new Notice(Notice::Tone::Warning)),
      warning_(new Notice(Notice::Tone::Warning)), basis_(new Notice(Notice::Tone::Note)),
      scoresCard_(new Card(
          tr("Scores"),
          tr("Predicted from the finished filters: for a listener, and at the microphone."),
          scores_)),
      checksCard_(new Card(tr("At the checking positions"), tr("The design never saw these."),
                           checkScores_)),
      carScores_(new ScoreTable),
      carCard_(
          new Card(tr("At the focus seat"),
                   tr("The whole car, predicted for a head that moves, and at the microphone."),
                   carScores_)),
      views_(new QTabWidget) {
    carScores_->setFixedHeight(carScores_->heightFor(int(std::size(carFigures))));
    carScores_->setObjectName("carScoreTable");
    checkScores_->setFixedHeight(checkScores_->heightFor(3));
    checkScores_->setObjectName("checkScoreTable");
    gains_->setObjectName("filterGainPlot");
    scores_->setObjectName("scoreTable");
    seats_->setObjectName("seatScoreTable");
    outputs_->setObjectName("outputTable");
    attenuation_->setObjectName("attenuation");
    error_->setObjectName("designError");
    warning_->setObjectName("designWarning");
    basis_->setObjectName("expectedBasis");

    auto* figures = new QWidget;
    auto* right = new QVBoxLayout(figures);
    right->setContentsMargins({});
    right->addWidget(carCard_);
    right->addWidget(scoresCard_);
    right->addWidget(checksCard_);
    right->addWidget(
        new Card(tr("Deviation at each seat"),
                 tr("How far each seat's level strays from the target; lower is better."), seats_),
        1);

    QScrollArea* folded = scrolling(figures);
    folded->hide();
    auto* unfold = newButton("allFigures", tr("All figures"), tr("Shows or hides every score."));
    unfold->setCheckable(true);
    connect(unfold, &QPushButton::toggled, folded, &QWidget::setVisible);

    auto* lead = new QHBoxLayout;
    lead->addWidget(new DesignSummary(session), 1);
    lead->addWidget(unfold);
    auto* columns = new QHBoxLayout;
    columns->addWidget(makeViews(), 64);
    columns->addWidget(folded, 36);
    auto* results = new QVBoxLayout;
    results->addLayout(lead);
    results->addWidget(error_);
    results->addWidget(warning_);
    results->addLayout(columns, 1);
    if (const LiveControl* live = LiveControl::of(session)) {
        lead->addWidget(newLiveSwitch(live->workspace()));
        results->addWidget(newLiveNotice(live->workspace()));
    }
    results->addWidget(basis_);
    auto* layout = new QHBoxLayout(this);
    layout->addWidget(makeSettings(), 23);
    layout->addLayout(results, 77);

    connect(&session, &Session::designChanged, this, &DesignPage::showDesign);
    connect(&session, &Session::statusChanged, this, &DesignPage::showStatus);
    connect(&session, &Session::settingsChanged, this, &DesignPage::showRange);
    showRange();
    showDesign();
}

QWidget* DesignPage::makeViews() {
    auto* bass = new QWidget;
    auto* column = new QVBoxLayout(bass);
    column->setContentsMargins({});
    column->addWidget(new ResponsesCard(session_, ResponsesCard::Target::Editable), 6);
    column->addWidget(makeDetails(), 5);
    views_->setObjectName("rangeViews");
    views_->setAccessibleName(tr("Range shown"));
    views_->setDocumentMode(true);
    views_->addTab(bass, tr("Bass"));
    views_->addTab(new CarView(session_), tr("Whole car"));
    views_->addTab(new SpeakerView(session_), tr("Each speaker"));
    views_->setTabVisible(carTab, false);
    return views_;
}

void DesignPage::showRange() {
    constexpr int bassRowsBesideCar = 3;
    const bool isCar = session_.settings().range == DesignRange::Full;
    if (views_->isTabVisible(carTab) != isCar) {
        views_->setTabVisible(carTab, isCar);
        views_->setCurrentIndex(isCar ? carTab : 0);
    }
    carCard_->setVisible(isCar);
    scoresCard_->setTitle(isCar ? tr("Bass scores") : tr("Scores"));
    scores_->setFixedHeight(
        scores_->heightFor(isCar ? bassRowsBesideCar : int(std::size(scoreFigures))));
}

QWidget* DesignPage::makeSettings() {
    auto* cards = new QWidget;
    auto* column = new QVBoxLayout(cards);
    column->setContentsMargins({});
    column->addWidget(new Card(tr("Goal"),
                               tr("Whom the filters are for, and what they should hear."),
                               new GoalControls(session_)));
    column->addWidget(new Card(tr("Method"), tr("Each change designs the filters again."),
                               new DesignControls(session_)));
    column->addStretch(1);
    return scrolling(cards);
}

QWidget* DesignPage::makeDetails() {
    auto* speakers = new QWidget;
    auto* row = new QHBoxLayout(speakers);
    row->setContentsMargins({});
    row->addWidget(
        new Card(tr("Filter gain"),
                 tr("How much each speaker is raised or lowered, before the shared attenuation."),
                 gains_),
        5);
    row->addWidget(makeOutputsCard(), 4);
    auto* timing = new TimeCard(session_);
    timing->hide();

    auto* tabs = new QTabBar;
    tabs->setObjectName("designViews");
    tabs->setAccessibleName(tr("View"));
    tabs->setExpanding(false);
    tabs->setDrawBase(false);
    for (const auto& [title, meaning] :
         {std::pair(tr("Filters"), tr("The gain of each speaker's filter.")),
          {tr("Impulse"), tr("The impulse response at a seat, within the band.")},
          {tr("Phase"), tr("Phase at each seat.")},
          {tr("Group delay"), tr("How late each frequency reaches a seat.")},
          {tr("Decay"), tr("How quickly the bass dies away at a seat.")}})
        tabs->setTabToolTip(tabs->addTab(title), meaning);
    connect(tabs, &QTabBar::currentChanged, this, [speakers, timing](int index) {
        (index == 0 ? timing : speakers)->hide();
        (index == 0 ? speakers : timing)->show();
        if (index > 0)
            timing->setView(TimeCard::View(index - 1));
    });

    auto* details = new QWidget;
    auto* column = new QVBoxLayout(details);
    column->setContentsMargins({});
    column->setSpacing(0);
    column->addWidget(tabs);
    column->addWidget(speakers, 1);
    column->addWidget(timing, 1);
    return details;
}

Card* DesignPage::makeOutputsCard() {
    attenuation_->setWordWrap(true);
    outputs_->setSizePolicy(QSizePolicy::Expanding, QSizePolicy::Ignored); // the plots come first
    auto* content = new QWidget;
    auto* layout = new QVBoxLayout(content);
    layout->setContentsMargins({});
    layout->addWidget(attenuation_);
    layout->addWidget(outputs_, 1);
    return new Card(tr("Outputs"), tr("What each amplifier will be sent."), content);
}

std::vector<FigureTable*> DesignPage::tables() const {
    return {carScores_, scores_, checkScores_, seats_, outputs_};
}

void DesignPage::showDesign() {
    const DesignResult* design = session_.measurement() ? session_.design() : nullptr;
    attenuation_->setVisible(design);
    checksCard_->setVisible(design && design->assessment.checked);
    if (design) {
        const Cabin& cabin = session_.measurement()->cabin;
        const Prediction& prediction = design->assessment.designed;
        const Expectation& expected = design->assessment.expected;
        const DesignRange range = design->settings.range;
        if (const std::optional<CarPrediction>& car = design->assessment.car) {
            gains_->showGains(*car, cabin);
            carScores_->showScores(*car);
        } else {
            gains_->showGains(prediction, cabin, design->settings.band,
                              *withDefaults(design->settings).maxBoostDb);
            carScores_->setRows({});
        }
        scores_->showScores(prediction, expected.score, range);
        if (const std::optional<Prediction>& checked = design->assessment.checked)
            checkScores_->showScores(*checked, range);
        seats_->showSeats(design->assessment, cabin);
        outputs_->showOutputs(prediction.outputs, cabin);
        attenuation_->setText(headroomText(*design));
        warning_->setMessage((concernsText(*design, cabin) + flawsText(*design)).trimmed());
        basis_->setMessage(notesText(*design, cabin));
    } else {
        gains_->setCurves({});
        for (FigureTable* table : tables())
            table->setRows({});
        warning_->setMessage({});
        basis_->setMessage({});
    }
    showStatus();
}

void DesignPage::showStatus() {
    const StepStatus status = session_.designStatus();
    error_->setMessage(status.error.isEmpty() ? session_.analysisStatus().error : status.error);

    const QString reason = Wording::noDesign(session_);
    gains_->setPlaceholder(reason);
    for (FigureTable* table : tables())
        table->setPlaceholder(reason);
    for (Card* card : {carCard_, scoresCard_})
        card->setCaption(!session_.design()                           ? QString()
                         : status.state == StepStatus::State::Current ? tr("Predicted")
                                                                      : tr("Out of date"));
}

} // namespace evenseat
