#include "app/gui/verify/analyzer_view.h"

#include "app/gui/measure/stage.h"
#include "app/gui/results/card.h"
#include "app/gui/results/wording.h"
#include "app/gui/widgets/buttons.h"
#include "app/workflow/readiness.h"
#include "core/numeric/statistics.h"
#include "core/verify/full_range.h"
#include "measurement/analyzer/spectrum_stream.h"
#include "plots/base/axis.h"
#include "plots/base/frequency_plot.h"

#include <QBoxLayout>
#include <QComboBox>
#include <QDialog>
#include <QPushButton>

namespace evenseat {
namespace {

constexpr double shownSpanDb = 50;

/// `reference`, shifted to the mean level of `heard` within `band`.
Curve levelMatched(const QString& name, LevelCurve reference, const LevelCurve& heard, Band band,
                   Curve::Role role) {
    const std::vector<double> excess = excessDb(heard, reference, band);
    if (reference.empty() || excess.empty())
        return {};
    const double shiftDb = mean(excess);
    for (double& levelDb : reference.db)
        levelDb += shiftDb;
    return {name, std::move(reference.hz), std::move(reference.db), role};
}

StepSummary wordsFor(AnalyzerState state, bool playsNoise) {
    switch (state) {
    case AnalyzerState::Background:
        return {AnalyzerView::tr("Measuring the background noise. Keep still."), Tone::Accent};
    case AnalyzerState::Settling:
        return {AnalyzerView::tr("Starting a new average…"), Tone::Accent};
    case AnalyzerState::Good:
        break;
    case AnalyzerState::TooQuiet:
        return {playsNoise ? AnalyzerView::tr("Too little signal. If you hear the noise, press "
                                              "Louder. If not, check the wiring first.")
                           : AnalyzerView::tr("Too little signal. Play the noise from the head "
                                              "unit, or raise the microphone's gain."),
                Tone::Caution};
    case AnalyzerState::Silent:
        return {QString::fromStdString(adviceText(LevelAdvice::Silent)), Tone::Bad};
    case AnalyzerState::Clipping:
        return {AnalyzerView::tr("The microphone is clipping, so this sound is left out. Lower the "
                                 "level or the microphone's gain."),
                Tone::Bad};
    case AnalyzerState::Dropout:
        return {AnalyzerView::tr("The sound card had a dropout, so this sound is left out. Close "
                                 "other programs."),
                Tone::Bad};
    }
    return {AnalyzerView::tr("Move the microphone slowly around the head's place."), Tone::Good};
}

} // namespace

AnalyzerView::AnalyzerView(Workspace& workspace)
    : workspace_(workspace), analyzer_(workspace.analyzer), state_(new Callout(Tone::Quiet)),
      plot_(new FrequencyPlot(tr("Band level (dBFS)"))),
      card_(new Card(tr("Spectrum"),
                     tr("Pink noise reads flat. The target and the prediction are shifted to the "
                        "level that is heard."),
                     plot_)),
      bands_(newChoice("analyzerBands", tr("The width of each band."))),
      averaging_(newChoice("analyzerAveraging",
                           tr("Unlimited for a moving microphone; running to watch a change."))),
      reset_(newButton("resetAnalyzer", tr("Reset"),
                       tr("Start a new average or, once stopped, clear the curves."))) {
    state_->setObjectName("analyzerState");
    plot_->setObjectName("analyzerPlot");
    plot_->setAccessibleName(tr("The level that the microphone hears in each band"));
    plot_->setSmoothable(false);
    plot_->setFrequencyRange({20, 20000});
    plot_->setValueRange(-shownSpanDb, 0);
    for (const int bands : {3, 6, 12, 24})
        bands_->addItem(tr("1/%1 octave").arg(bands), bands);
    averaging_->addItem(tr("Average all"), 0);
    for (const int seconds : {8, 2})
        averaging_->addItem(tr("Average %1 s").arg(seconds), seconds * spectraPerSecond);
    averaging_->addItem(tr("No average"), 1);
    for (QComboBox* menu : {bands_, averaging_}) {
        menu->setSizeAdjustPolicy(QComboBox::AdjustToContents);
        card_->addControl(menu);
    }
    card_->addControl(reset_);
    auto* column = new QVBoxLayout(this);
    column->setContentsMargins({});
    column->addWidget(state_);
    column->addWidget(card_, 1);

    connect(bands_, &QComboBox::activated, this,
            [this] { analyzer_.setBandsPerOctave(bands_->currentData().toInt()); });
    connect(averaging_, &QComboBox::activated, this,
            [this] { analyzer_.setMostAveraged(averaging_->currentData().toInt()); });
    connect(reset_, &QPushButton::clicked, &analyzer_, &AnalyzerControl::reset);
    connect(&analyzer_, &AnalyzerControl::readingChanged, this, &AnalyzerView::refresh);
    connect(&analyzer_, &AnalyzerControl::changed, this, &AnalyzerView::refresh);
    connect(&workspace.session, &Session::settingsChanged, this, &AnalyzerView::refresh);
    refresh();
}

void AnalyzerView::refresh() {
    showChoice(*bands_, analyzer_.bandsPerOctave());
    showChoice(*averaging_, analyzer_.mostAveraged());
    setReadiness(reset_, analyzer_.isRunning() || !analyzer_.reading().average.empty()
                             ? Readiness()
                             : Readiness(tr("Nothing is averaged yet.")));
    showState();
    showCurves();
}

void AnalyzerView::showState() {
    const AnalyzerReading& reading = analyzer_.reading();
    StepSummary words{tr("Stopped. No noise plays from here."), Tone::Quiet};
    if (!analyzer_.error().isEmpty())
        words = {analyzer_.error(), Tone::Bad};
    else if (analyzer_.isRunning())
        words = wordsFor(reading.state, analyzer_.setup().playsNoise);
    else if (!analyzer_.note().isEmpty())
        words = {analyzer_.note(), Tone::Caution};
    if (analyzer_.isRunning() && analyzer_.isSimulated() && words.tone == Tone::Good)
        words.text = tr("Simulated: nothing sounds, and the microphone stands still.");

    QStringList facts;
    if (analyzer_.isRunning() || !reading.average.empty())
        facts << tr("Spectra averaged: %1.").arg(reading.count);
    if (reading.leftOut > 0)
        facts << tr("Clipped or broken stretches left out: %1.").arg(reading.leftOut);
    if (analyzer_.isRunning() && std::isfinite(reading.peakDb) &&
        reading.state != AnalyzerState::Silent)
        facts << tr("Input peak: %L1 dBFS.").arg(qRound(reading.peakDb));
    // Always two lines, so that the plot does not jump.
    state_->setMessage(words.text + u'\n' +
                           (facts.empty() ? tr("Nothing is averaged yet.") : facts.join(u' ')),
                       words.tone);
}

void AnalyzerView::showCurves() {
    const int bands = analyzer_.bandsPerOctave();
    const LevelCurve heard = analyzer_.reading().average.levels(bands);
    const Project& project = workspace_.session.project();
    if (heard.empty() || !project.measurement) {
        plot_->setPlaceholder(analyzer_.isRunning()
                                  ? tr("The first spectrum takes a few seconds.")
                                  : tr("Hold the microphone where the head would be, press Start, "
                                       "and move it slowly."));
        card_->setCaption({});
        return plot_->setCurves({});
    }
    const Band tuned = tunedBandOf(project.requireMeasurement(), project.settings);
    const LevelCurve aim = project.settings.wholeTarget();
    LevelCurve target = heard;
    for (std::size_t point = 0; point < heard.hz.size(); ++point)
        target.db[point] = aim.dbAt(heard.hz[point]);
    const LevelCurve previous = analyzer_.previous().levels(bands);
    const LevelCurve background = analyzer_.reading().background.levels(bands);

    using enum Curve::Role;
    std::vector<Curve> curves{
        {tr("Heard"), heard.hz, heard.db, Main, Curve::Subject::Seat, analyzer_.setup().seat},
        levelMatched(tr("Target"), target, heard, tuned, Target),
        levelMatched(tr("Predicted"), analyzer_.predicted().levels(bands), heard, tuned, Reference),
        {tr("Last run"), previous.hz, previous.db, Earlier},
        {tr("Background"), background.hz, background.db, Limit}};
    std::erase_if(curves, [](const Curve& curve) { return curve.hz.empty(); });
    plot_->setCurves(std::move(curves));
    plot_->setFrequencyRange(withMargins({heard.hz.front(), heard.hz.back()}));
    keepInView(highest(heard.db));

    QStringList caption;
    if (analyzer_.isSimulated())
        caption << tr("Simulated cabin.");
    if (const std::vector<double> excess = excessDb(heard, target, tuned); !excess.empty())
        caption << tr("%1 RMS from the target, %2 to %3 Hz.")
                       .arg(Wording::db(standardDeviation(excess)))
                       .arg(qRound(std::max(tuned.lowHz, heard.hz.front())))
                       .arg(qRound(std::min(tuned.highHz, heard.hz.back())));
    card_->setCaption(caption.join(u' '));
}

/// The axis moves only when it must, since a live curve is hard to read on one that follows it.
void AnalyzerView::keepInView(double highestDb) {
    if (highestDb < topDb_ - 1 && highestDb > topDb_ - 15)
        return;
    topDb_ = roundedUp(highestDb + 4, 5);
    plot_->setValueRange(topDb_ - shownSpanDb, topDb_, 5);
}

QWidget* newAnalyzerWindow(Workspace& workspace, QWidget* parent) {
    auto* window = new QDialog(parent, Qt::Tool);
    window->setObjectName("analyzerWindow");
    window->setWindowTitle(AnalyzerView::tr("Spectrum analyzer"));
    window->setAttribute(Qt::WA_ShowWithoutActivating);
    auto* stop = newPrimaryButton("closeAnalyzer", AnalyzerView::tr("Stop and close (Esc)"),
                                  AnalyzerView::tr("Silence the speakers at once."), Tone::Bad);
    auto* column = new QVBoxLayout(window);
    column->addWidget(new AnalyzerView(workspace), 1);
    column->addWidget(stop, 0, Qt::AlignRight);
    window->resize(window->fontMetrics().height() * QSize(42, 30));
    QObject::connect(stop, &QPushButton::clicked, window, &QDialog::reject);
    QObject::connect(window, &QDialog::rejected, &workspace.analyzer, &AnalyzerControl::stop);
    return window;
}

} // namespace evenseat
