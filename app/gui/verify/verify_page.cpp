#include "app/gui/verify/verify_page.h"

#include "app/actions/verify_wording.h"
#include "app/gui/results/figure_table.h"
#include "app/gui/results/wording.h"
#include "app/gui/verify/analyzer_panel.h"
#include "app/gui/verify/analyzer_view.h"
#include "app/gui/verify/verify_form.h"
#include "app/gui/widgets/buttons.h"
#include "app/gui/widgets/form_card.h"
#include "app/gui/widgets/tone.h"
#include "app/workflow/readiness.h"
#include "app/workflow/workspace.h"
#include "plots/base/axis.h"
#include "plots/base/frequency_plot.h"
#include "plots/base/shown_curves.h"

#include <QPushButton>
#include <QStackedWidget>
#include <QTabWidget>

namespace evenseat {
namespace {

constexpr std::size_t mostCauses = 4;

/// Gives the labels of all forms within `parent` one width.
void alignFields(const QWidget& parent) {
    QList<QLabel*> labels = parent.findChildren<QLabel*>();
    labels.removeIf([](const QLabel* label) { return !label->buddy(); });
    int width = 0;
    for (const QLabel* label : labels)
        width = std::max(width, label->sizeHint().width());
    for (QLabel* label : labels)
        label->setMinimumWidth(width);
}

double meanInBandDb(const std::vector<double>& levelsDb, const RangeComparison& range) {
    double sum = 0;
    int count = 0;
    for (std::size_t point = 0; point < levelsDb.size(); ++point)
        if (range.band.contains(range.hz[point])) {
            sum += levelsDb[point];
            ++count;
        }
    return sum / std::max(count, 1);
}

/// What a seat's verified positions heard without filters, smoothed as a verification is. Empty if
/// the design has none of them.
std::vector<double> beforeDbOf(int seat, const Verification& verification,
                               const Assessment& assessment) {
    std::vector<double> powers(verification.hz.size());
    int count = 0;
    const auto addPositions = [&](const Prediction& prediction) {
        for (const PositionPrediction& own : prediction.positions) {
            if (own.seat != seat || std::ranges::count(verification.positions, own.position,
                                                       &Comparison::position) == 0)
                continue;
            const std::vector<double> levelsDb = smoothedDb(prediction.hz, own.beforeDb, 1.0 / 6);
            for (std::size_t point = 0; point < powers.size(); ++point) {
                const double hz =
                    std::clamp(verification.hz[point], prediction.hz.front(), prediction.hz.back());
                powers[point] += dbToGain(2 * valueAt(prediction.hz, levelsDb, hz));
            }
            ++count;
        }
    };
    addPositions(assessment.designed);
    if (assessment.checked)
        addPositions(*assessment.checked);
    if (count == 0)
        return {};
    for (double& power : powers)
        power = powerToDb(power / count);
    return powers;
}

void plotComparison(FrequencyPlot& plot, const RangeComparison& range, const Project& project) {
    const Cabin cabin = project.cabin();
    double zeroDb = 0;
    for (const Comparison& seat : range.seats)
        zeroDb += meanInBandDb(seat.predictedDb, range) / double(range.seats.size());
    std::vector<Curve> curves;
    Extent extent{-5, 5};
    for (const Comparison& seat : range.seats) {
        const auto add = [&](const QString& name, std::vector<double> levelsDb, double shiftDb,
                             Curve::Role role) {
            for (double& levelDb : levelsDb)
                levelDb -= shiftDb;
            extent.add(range.hz, levelsDb, range.band);
            curves.push_back(
                {name, range.hz, std::move(levelsDb), role, Curve::Subject::Seat, seat.seat});
        };
        add(VerifyWording::seat(cabin, seat.seat), seat.measuredDb, zeroDb + seat.levelOffsetDb,
            Curve::Role::Main);
        add({}, seat.predictedDb, zeroDb, Curve::Role::Reference);
        if (!seat.beforeDb.empty()) // at the predicted level, so that the shapes compare
            add({}, seat.beforeDb,
                zeroDb + meanInBandDb(seat.beforeDb, range) - meanInBandDb(seat.predictedDb, range),
                Curve::Role::Earlier);
    }
    curves.push_back({.name = VerifyPage::tr("Verified")});
    curves.push_back({.name = VerifyPage::tr("Predicted"), .role = Curve::Role::Reference});
    curves.push_back({.name = VerifyPage::tr("Before"), .role = Curve::Role::Earlier});

    Curve target{.name = VerifyPage::tr("Target"), .hz = range.hz, .role = Curve::Role::Target};
    const LevelCurve aim = project.settings.wholeTarget();
    for (const double hz : range.hz)
        target.values.push_back(aim.dbAt(hz));
    const double targetMeanDb = meanInBandDb(target.values, range);
    for (double& levelDb : target.values)
        levelDb -= targetMeanDb;
    plot.setTargetCurve(std::move(target));
    plot.setValueRange(roundedDown(std::max(extent.low, -30.0), 5), roundedUp(extent.high, 5));
    plot.setCurves(std::move(curves));
}

} // namespace

VerifyPage::VerifyPage(Workspace& workspace)
    : workspace_(workspace), form_(new VerifyForm(workspace)),
      start_(newPrimaryButton("startVerifying", tr("Verify"),
                              tr("Play noise through the filters, and record it."))),
      stop_(newPrimaryButton("stopVerifying", tr("Stop (Esc)"), tr("Silence the speakers at once."),
                             Tone::Bad)),
      hint_(new ToneLabel),
      seats_(new FigureTable(
          "verifiedSeats",
          {{tr("Seat")},
           {tr("Difference"), tr("RMS over the bass band, with the level's change taken off.")},
           {tr("Level"), tr("How much louder than predicted, on average over the band.")}})),
      error_(new Callout(Tone::Bad)), verdict_(new Callout(Tone::Good)),
      plot_(new FrequencyPlot(tr("Level (dB)"))),
      plotCard_(new Card(tr("Measured on predicted, in 1/6 octaves"),
                         tr("Bold curves were measured through the filters, and are shifted by "
                            "their change of level. Faint ones are predicted, and dotted ones "
                            "were measured without filters."),
                         plot_)),
      fullPlot_(new FrequencyPlot(tr("Level (dB)"))),
      fullPlotCard_(
          new Card(tr("The full range"), tr("The same curves, up to the treble."), fullPlot_)) {
    fullPlot_->setObjectName("verifyFullPlot");
    fullPlot_->setAccessibleName(
        tr("Each seat's measured and predicted level over the full range"));
    error_->setObjectName("verifyError");
    verdict_->setObjectName("verifyVerdict");
    plot_->setSpreadShown(true);
    plot_->setObjectName("verifyPlot");
    plot_->setAccessibleName(tr("Each seat's measured and predicted level against frequency"));
    plot_->setPlaceholder(tr("Put the microphone where it was, and press Verify."));
    seats_->setPlaceholder(tr("No seat is verified with this design."));

    QTabWidget* tabs = newTabs();
    auto* row = new QHBoxLayout(this);
    row->addWidget(newSetupCard(tabs));
    row->addWidget(tabs, 1);

    VerifyControl* verifying = &workspace.verifying;
    connect(start_, &QPushButton::clicked, this,
            [this, verifying] { verifying->start(form_->setup()); });
    connect(stop_, &QPushButton::clicked, verifying, &VerifyControl::stop);
    connect(verifying, &VerifyControl::resultChanged, this, &VerifyPage::showResult);
    connect(form_, &VerifyForm::changed, this, &VerifyPage::showActivity);
    workspace.watch(this, [this] { showActivity(); });
    connect(&workspace.session, &Session::designChanged, this, &VerifyPage::showResult);
    showResult();
}

QTabWidget* VerifyPage::newTabs() {
    auto* results = new QWidget;
    auto* column = new QVBoxLayout(results);
    column->addWidget(error_);
    column->addWidget(verdict_);
    column->addWidget(plotCard_, 1);
    column->addWidget(fullPlotCard_, 1);
    auto* tabs = new QTabWidget;
    tabs->setObjectName("verifyTabs");
    tabs->setDocumentMode(true);
    tabs->addTab(results, tr("Verification"));
    tabs->addTab(new AnalyzerView(workspace_), tr("Spectrum analyzer"));
    for (int tab = 0; tab < tabs->count(); ++tab)
        tabs->widget(tab)->layout()->setContentsMargins(0, 6, 0, 0);
    return tabs;
}

QWidget* VerifyPage::newSetupCard(QTabWidget* tabs) {
    auto* card = new FormCard(tr("Verify"), tr("All speakers play together, through the filters."));
    card->setFixedWidth(fontMetrics().height() * 24);
    hint_->setObjectName("verifyHint");
    hint_->setMinimumHeight(2 * fontMetrics().lineSpacing());
    hint_->setAlignment(Qt::AlignTop);
    auto* buttons = new QHBoxLayout;
    buttons->addWidget(start_, 1);
    buttons->addWidget(stop_);
    auto* controls = new QStackedWidget; // in the order of the tabs
    controls->addWidget(new QWidget);
    controls->addWidget(new AnalyzerPanel(workspace_, *form_));
    auto* column = new QVBoxLayout(controls->widget(0));
    column->setContentsMargins({});
    column->addLayout(buttons);
    column->addWidget(hint_);
    column->addWidget(seats_, 1);
    card->column()->addWidget(form_);
    card->column()->addWidget(controls, 1);
    alignFields(*card);
    connect(tabs, &QTabWidget::currentChanged, this, [this, card, controls](int tab) {
        card->setTitle(tab == 0 ? tr("Verify") : tr("Analyze the sound"));
        form_->setTakeShown(tab == 0);
        controls->setCurrentIndex(tab);
    });
    return card;
}

void VerifyPage::showActivity() {
    const VerifyControl& verifying = workspace_.verifying;
    const Readiness readiness = Readiness::toVerify(workspace_, form_->setup());
    setReadiness(start_, readiness);
    setReadiness(stop_,
                 verifying.isVerifying() ? Readiness() : Readiness(tr("Nothing is playing.")));
    form_->setEnabled(!verifying.isVerifying() && !workspace_.analyzer.isRunning());
    error_->setMessage(verifying.error());
    if (verifying.isVerifying())
        hint_->say(tr("Verifying: %1%. Keep still.").arg(qRound(100 * verifying.progress())),
                   Tone::Accent);
    else if (!readiness)
        hint_->say(readiness.whyNot(), Tone::Accent);
    else
        form_->sayWhatWillPlay(*hint_);
}

void VerifyPage::showResult() {
    const VerifyControl& verifying = workspace_.verifying;
    const StoredVerification* stored = verifying.stored();
    showCurves(verifying.isStale() ? nullptr : stored);
    seats_->setRows({});
    if (!stored)
        return verdict_->setMessage({});
    QStringList lines{VerifyWording::outcome(*stored, verifying.isStale()),
                      VerifyWording::circumstances(*stored)};
    if (verifying.isStale())
        return verdict_->setMessage(lines.join('\n'), Tone::Caution);

    const Verification& verification = stored->verification;
    const Cabin cabin = workspace_.session.project().cabin();
    std::vector<FigureTable::Row> rows;
    for (const Comparison& seat : verification.seats)
        rows.push_back(
            {.cells = {VerifyWording::seat(cabin, seat.seat), Wording::db(seat.differenceDb, 2),
                       Wording::signedDb(seat.levelOffsetDb)},
             .seat = seat.seat,
             .warnedColumn = seat.differenceDb > agreementDb ? 1 : -1});
    seats_->setRows(std::move(rows));

    if (verification.upperDifferenceDb)
        lines.first() += u' ' + tr("Above the bass, the worst octave differs by %1.")
                                    .arg(Wording::db(*verification.upperDifferenceDb, 1));
    for (std::size_t i = 0; i < std::min(verification.causes.size(), mostCauses); ++i)
        lines << QString::fromStdString(verification.causes[i].text);
    if (const VerifyResult* result = verifying.result())
        for (const Fault& fault : result->report.faults)
            lines << QString::fromStdString(fault.cause + " " + fault.remedy);
    verdict_->setMessage(lines.join('\n'), verification.agrees ? Tone::Good : Tone::Caution);
}

void VerifyPage::showCurves(const StoredVerification* stored) {
    for (Card* card : {plotCard_, fullPlotCard_})
        card->setCaption(stored && stored->simulated ? tr("Simulated cabin") : QString());
    fullPlotCard_->setVisible(stored && stored->verification.fullRange);
    if (!stored) {
        fullPlot_->setCurves({});
        return plot_->setCurves({});
    }
    const Session& session = workspace_.session;
    const Verification& verification = stored->verification;
    RangeComparison bass{
        .band = verification.band, .hz = verification.hz, .seats = verification.seats};
    if (const DesignResult* design = session.design())
        for (Comparison& seat : bass.seats)
            seat.beforeDb = beforeDbOf(seat.seat, verification, design->assessment);
    plotComparison(*plot_, bass, session.project());
    plot_->setBand(bass.band);
    if (verification.fullRange) {
        plotComparison(*fullPlot_, *verification.fullRange, session.project());
        fullPlot_->setFrequencyRange(verification.fullRange->band);
    }
}

} // namespace evenseat
