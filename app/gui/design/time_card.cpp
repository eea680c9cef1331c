#include "app/gui/design/time_card.h"

#include "app/gui/results/wording.h"
#include "app/project/project.h"
#include "app/workflow/session.h"
#include "plots/base/axis.h"
#include "plots/base/frequency_plot.h"

#include <QComboBox>
#include <QStackedWidget>

namespace evenseat {
namespace {

/// Leaves a gap wherever the phase wraps.
void breakAtWraps(std::vector<double>& degrees) {
    for (std::size_t i = 0; i + 1 < degrees.size(); ++i)
        if (std::abs(degrees[i + 1] - degrees[i]) > 180)
            degrees[i] = NAN;
}

} // namespace

TimeCard::TimeCard(Session& session, QWidget* parent)
    : TimeCard(session, new QStackedWidget, parent) {}

TimeCard::TimeCard(Session& session, QStackedWidget* plots, QWidget* parent)
    : Card(tr("Timing"),
           tr("What one position hears within the band, with time counted from each curve's peak."),
           plots, parent),
      session_(session), plots_(plots), position_(new QComboBox) {
    const auto addPlot = [this](const char* name, const QString& valueTitle, bool overTime) {
        auto* added = new FrequencyPlot(valueTitle);
        added->setObjectName(name);
        added->setAccessibleName(valueTitle);
        added->setSmoothable(false);
        if (overTime) {
            added->setHorizontalTitle(tr("Time (ms)"), FrequencyPlot::Scale::Linear);
            added->setFrequencyRange({-50, 250});
        }
        plots_->addWidget(added);
    };
    addPlot("impulsePlot", tr("Pressure (%)"), true);
    addPlot("phasePlot", tr("Phase (°)"), false);
    addPlot("groupDelayPlot", tr("Delay (ms)"), false);
    addPlot("decayPlot", tr("Energy (dB)"), true);
    plot(View::Phase).setValueRange(-180, 180, 90);
    plot(View::Decay).setValueRange(-50, 5, 10);

    position_->setObjectName("timePosition");
    position_->setAccessibleName(tr("Seat"));
    position_->setToolTip(tr("The seat whose sound is shown."));
    position_->setSizeAdjustPolicy(QComboBox::AdjustToMinimumContentsLengthWithIcon);
    position_->setMinimumContentsLength(16);
    addControl(position_);

    connect(position_, &QComboBox::activated, this, &TimeCard::refresh);
    connect(&lane_, &JobLane::failed, this, &TimeCard::showNothing);
    connect(&lane_, &JobLane::changed, this, &TimeCard::showCaption);
    connect(&session, &Session::measurementChanged, this, &TimeCard::listPositions);
    connect(&session, &Session::designChanged, this, &TimeCard::refresh);
    connect(&session, &Session::statusChanged, this, [this] {
        if (!session_.design())
            refresh();
        showCaption();
    });
    listPositions();
}

void TimeCard::setView(View view) {
    plots_->setCurrentIndex(int(view));
    showCaption();
}

void TimeCard::showEvent(QShowEvent* /*event*/) {
    refresh();
}

FrequencyPlot& TimeCard::plot(View view) const {
    return *static_cast<FrequencyPlot*>(plots_->widget(int(view)));
}

void TimeCard::listPositions() {
    lane_.cancel();
    bass_.reset();
    position_->clear();
    showNothing(Wording::noDesign(session_));
    if (!session_.measurement())
        return;
    const Cabin& cabin = session_.measurement()->cabin;
    for (const Position& position : cabin.positions)
        position_->addItem(Wording::position(cabin, position));
    refresh();
}

void TimeCard::refresh() {
    if (!isVisible())
        return;
    const DesignResult* design = session_.design();
    if (!design || !session_.measurement() || position_->count() == 0) {
        lane_.cancel();
        return showNothing(Wording::noDesign(session_));
    }
    const auto index = std::size_t(position_->currentIndex());
    if (index >= session_.measurement()->cabin.positions.size())
        return; // a new measurement, whose positions are about to be listed
    const Position position = session_.measurement()->cabin.positions[index];
    lane_.start(
        [measurement = session_.project().measurement, known = bass_, filters = design->filters,
         settings = design->settings, number = position.number](const Progress& progress) {
            const auto bass =
                known ? known
                      : std::make_shared<const BassResponses>(prepareBass(*measurement, progress));
            return std::pair(bass, timeViewsAt(subset(*bass, settings.speakers, {number}), number,
                                               filters, settings.band));
        },
        [this, seat = position.seat, band = design->settings.band](const auto& result) {
            bass_ = result.first;
            showViews(result.second, seat, band);
        });
}

void TimeCard::showViews(const TimeViews& views, int seat, Band band) {
    using Values = std::vector<double> TimeView::*;
    const auto curvesOf = [&](Values across, Values values) {
        return std::vector<Curve>{
            {tr("Predicted"), views.after.*across, views.after.*values, Curve::Role::Main,
             Curve::Subject::Seat, seat},
            {tr("Before"), views.before.*across, views.before.*values, Curve::Role::Reference}};
    };

    std::vector<Curve> impulses = curvesOf(&TimeView::timesMs, &TimeView::impulse);
    for (Curve& curve : impulses) {
        // On a shared scale, the quieter one would seem to ring less.
        double peak = 1e-30;
        for (const double value : curve.values)
            peak = std::max(peak, std::abs(value));
        for (double& value : curve.values)
            value *= 100 / peak;
    }
    plot(View::Impulse).setValueRange(-110, 110, 50);
    plot(View::Impulse).setCurves(std::move(impulses));

    std::vector<Curve> phases = curvesOf(&TimeView::hz, &TimeView::phaseDegrees);
    for (Curve& curve : phases)
        breakAtWraps(curve.values);
    plot(View::Phase).setBand(band);
    plot(View::Phase).setCurves(std::move(phases));

    std::vector<Curve> delays = curvesOf(&TimeView::hz, &TimeView::groupDelayMs);
    Extent extent{-10, 10};
    for (const Curve& curve : delays)
        extent.add(curve.hz, curve.values, band);
    plot(View::GroupDelay).setValueRange(roundedDown(extent.low, 10), roundedUp(extent.high, 10));
    plot(View::GroupDelay).setBand(band);
    plot(View::GroupDelay).setCurves(std::move(delays));

    plot(View::Decay).setCurves(curvesOf(&TimeView::timesMs, &TimeView::decayDb));
}

void TimeCard::showNothing(const QString& reason) {
    for (FrequencyPlot* each : plots_->findChildren<FrequencyPlot*>()) {
        each->setCurves({});
        each->setPlaceholder(reason);
    }
}

void TimeCard::showCaption() {
    const QStringList meanings{tr("A short, single swing is tight bass."),
                               tr("Flatter is better; the plain delay is taken off."),
                               tr("How much later than the peak each frequency arrives."),
                               tr("The steeper the fall, the less the bass rings.")};
    const bool current = session_.designStatus().state == StepStatus::State::Current;
    setCaption(!session_.design() ? QString()
               : lane_.isBusy()   ? tr("Working…")
               : !current         ? tr("With the earlier filters.")
                                  : meanings[plots_->currentIndex()]);
}

} // namespace evenseat
