#include "app/gui/tunes/tune_comparison.h"

#include "app/actions/verify_wording.h"
#include "app/gui/results/card.h"
#include "app/gui/tunes/tune_table.h"
#include "app/gui/widgets/buttons.h"
#include "app/project/tunes.h"
#include "app/workflow/session.h"
#include "core/numeric/statistics.h"
#include "core/verify/full_range.h"
#include "plots/base/axis.h"
#include "plots/base/frequency_plot.h"

#include <QBoxLayout>
#include <QComboBox>
#include <QPushButton>

namespace evenseat {
namespace {

/// Wide enough for what any of the tunes changes.
Band comparedBand(const Measurement& measurement, const std::vector<TuneState>& tunes) {
    Band band{HUGE_VAL, 0};
    for (const TuneState& tune : tunes) {
        if (!tune.design)
            continue;
        const Band own = tunedBandOf(measurement, tune.design->settings);
        band = {std::min(band.lowHz, own.lowHz), std::max(band.highHz, own.highHz)};
    }
    return band;
}

/// A curve for each designed tune. All share one zero, so that a louder tune lies higher.
std::vector<Curve> tuneCurves(const Measurement& measurement, const std::vector<TuneState>& tunes,
                              int seat, const std::vector<int>& fedInputs,
                              const Progress& progress) {
    std::vector<int> positions;
    for (const Position& position : measurement.cabin.positions)
        if (position.seat == seat)
            positions.push_back(position.number);
    const Band band = comparedBand(measurement, tunes);
    std::vector<Curve> curves;
    std::vector<double> meansDb;
    for (int index = 0; index < std::ssize(tunes); ++index) {
        const TuneState& tune = tunes[index];
        if (!tune.design)
            continue;
        progress.report(double(index) / double(tunes.size()));
        const Filters& filters = tune.design->filters;
        const RangeComparison sound =
            predictOver(band, positions, measurement, filters,
                        filters.inputs() > 1 ? fedInputs : std::vector{1});
        curves.push_back({tuneName(tune.label), sound.hz, sound.seats.at(0).predictedDb,
                          Curve::Role::Main, Curve::Subject::Speaker, index + 1});
        meansDb.push_back(mean(curves.back().values));
    }
    for (Curve& curve : curves)
        for (double& levelDb : curve.values)
            levelDb -= mean(meansDb);
    return curves;
}

void plotTunes(FrequencyPlot& plot, const std::vector<Curve>& curves) {
    constexpr double deepestDb = -30;
    if (!curves.empty()) {
        const Band band{curves.front().hz.front(), curves.front().hz.back()};
        Extent extent{-5, 5};
        for (const Curve& curve : curves)
            extent.add(curve.hz, curve.values, band);
        plot.setFrequencyRange(band);
        plot.setValueRange(roundedDown(std::max(extent.low, deepestDb), 5),
                           roundedUp(extent.high, 5));
    }
    plot.setCurves(curves);
}

} // namespace

TuneComparison::TuneComparison(const Session& session, QWidget* parent)
    : QDialog(parent), session_(session), table_(new TuneTable(session)),
      plot_(new FrequencyPlot(tr("Level (dB)"))), seat_(new QComboBox), inputs_(new QComboBox) {
    setObjectName("tuneComparison");
    setWindowTitle(tr("Compare tunes"));
    resize(1280, 660);
    table_->setObjectName("tuneTable");
    plot_->setObjectName("tunePlot");
    plot_->setSmoothable(false); // the curves come smoothed
    seat_->setObjectName("tuneSeat");
    seat_->setAccessibleName(tr("Seat"));
    seat_->setToolTip(tr("The seat whose sound is shown."));
    seat_->setSizeAdjustPolicy(QComboBox::AdjustToMinimumContentsLengthWithIcon);
    seat_->setMinimumContentsLength(14);
    inputs_->setObjectName("tuneInputs");
    inputs_->setAccessibleName(tr("Inputs"));
    inputs_->setToolTip(tr("The inputs that carry the signal."));
    inputs_->addItems({tr("Both inputs"), tr("Left input"), tr("Right input")});

    auto* figures =
        new Card(tr("Side by side"), tr("Each tune is scored against its own target."), table_);
    figures->setCaption(
        tr("Predicted at the microphone. Lower is better; bold marks a clear lead."));
    auto* curves =
        new Card(tr("What a seat hears"), tr("Predicted, and smoothed over 1/6 octave."), plot_);
    curves->addControl(seat_);
    curves->addControl(inputs_);
    auto* close = newButton("closeTunes", tr("Close"), tr("Close this comparison."));
    auto* grid = new QGridLayout(this);
    grid->addWidget(figures, 0, 0, 2, 1);
    grid->addWidget(curves, 0, 1, 1, 2);
    grid->addWidget(new ToneLabel(tr("The curves are for one volume setting, so a tune that lies "
                                     "higher plays louder.")),
                    1, 1);
    grid->addWidget(close, 1, 2);
    grid->setColumnStretch(0, 5);
    grid->setColumnStretch(1, 4);
    grid->setRowStretch(0, 1);

    connect(close, &QPushButton::clicked, this, &QDialog::reject);
    for (QComboBox* menu : {seat_, inputs_})
        connect(menu, &QComboBox::activated, this, &TuneComparison::showCurves);
    connect(&lane_, &JobLane::failed, plot_, [this](const QString& error) {
        plot_->setCurves({});
        plot_->setPlaceholder(error);
    });
    connect(&session, &Session::measurementChanged, this, &TuneComparison::listSeats);
    connect(&session, &Session::statusChanged, this, &TuneComparison::follow);
    connect(&session, &Session::historyChanged, this, &TuneComparison::follow);
    listSeats();
}

void TuneComparison::showEvent(QShowEvent* event) {
    QDialog::showEvent(event);
    follow();
}

void TuneComparison::listSeats() {
    seat_->clear();
    const Measurement* measurement = session_.measurement();
    if (!measurement)
        return hide();
    for (const Seat& seat : measurement->cabin.seats)
        seat_->addItem(VerifyWording::seat(measurement->cabin, seat.number), seat.number);
}

void TuneComparison::follow() {
    if (!isVisible() || !session_.measurement())
        return;
    table_->showTunes();
    plot_->setPlaceholder(session_.isWorking() ? tr("Designing…") : tr("No tune is designed."));
    decltype(plotted_) designs;
    for (const TuneState& tune : session_.tunes())
        designs.emplace_back(tune.label.name, tune.design);
    if (std::exchange(plotted_, designs) != designs)
        showCurves();
    if (lane_.isBusy())
        plot_->setPlaceholder(tr("Working…"));
}

void TuneComparison::showCurves() {
    const int input = inputs_->currentIndex();
    lane_.start(
        [measurement = session_.project().measurement, tunes = session_.tunes(),
         seat = seat_->currentData().toInt(),
         fedInputs =
             input == 0 ? std::vector{1, 2} : std::vector{input}](const Progress& progress) {
            return tuneCurves(*measurement, tunes, seat, fedInputs, progress);
        },
        [this](const std::vector<Curve>& curves) {
            plotTunes(*plot_, curves);
            follow();
        });
}

} // namespace evenseat
