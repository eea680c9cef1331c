#include "app/gui/verify/analyzer_panel.h"

#include "app/formats/import/import_calibration.h"
#include "app/gui/measure/stage.h"
#include "app/gui/verify/analyzer_view.h"
#include "app/gui/verify/verify_form.h"
#include "app/gui/widgets/buttons.h"
#include "app/workflow/readiness.h"
#include "core/base/error.h"

#include <QComboBox>
#include <QFileDialog>
#include <QFormLayout>
#include <QHideEvent>
#include <QPushButton>
#include <QSpinBox>

namespace evenseat {
namespace {

constexpr double noiseStepDb = 3;
constexpr double simulatedNoiseLevelDb = -20;
constexpr int mostMicrophoneInputs = 64;

} // namespace

AnalyzerPanel::AnalyzerPanel(Workspace& workspace, VerifyForm& route)
    : workspace_(workspace), route_(route), form_(new QFormLayout),
      source_(newChoice("analyzerSource", tr("What plays the pink noise."))),
      seat_(newChoice("analyzerSeat", tr("The seat whose prediction is drawn."))),
      input_(newCount("analyzerInput", tr("The input that the microphone is on."), 1,
                      mostMicrophoneInputs)),
      calibration_(
          newButton("analyzerCalibration", {}, tr("Load the microphone's calibration file."))),
      level_(new QLabel),
      quieter_(newButton("analyzerQuieter", tr("Quieter"), tr("Lower the noise by 3 dB."))),
      louder_(newButton("analyzerLouder", tr("Louder"), tr("Raise the noise by 3 dB."))),
      start_(newPrimaryButton("startAnalyzer", tr("Start"),
                              tr("Show what the microphone hears, for up to five minutes."))),
      stop_(newPrimaryButton("stopAnalyzer", tr("Stop (Esc)"), tr("Silence the speakers at once."),
                             Tone::Bad)),
      save_(newButton("saveNoise", tr("Save the noise as WAV…"),
                      tr("Pink noise for the head unit, on the inputs that are chosen above."))),
      hint_(new ToneLabel) {
    source_->addItems({tr("This computer"), tr("The head unit (only listen)")});
    level_->setObjectName("analyzerLevel");
    level_->setToolTip(tr("The noise's peaks against full scale."));
    hint_->setObjectName("analyzerHint");
    layOut();

    AnalyzerControl* analyzer = &workspace.analyzer;
    connect(start_, &QPushButton::clicked, this, [this, analyzer] { analyzer->start(setup()); });
    connect(stop_, &QPushButton::clicked, analyzer, &AnalyzerControl::stop);
    connect(quieter_, &QPushButton::clicked, this,
            [analyzer] { analyzer->setLevelDb(analyzer->levelDb() - noiseStepDb); });
    connect(louder_, &QPushButton::clicked, this,
            [analyzer] { analyzer->setLevelDb(analyzer->levelDb() + noiseStepDb); });
    connect(save_, &QPushButton::clicked, this, &AnalyzerPanel::saveNoise);
    connect(calibration_, &QPushButton::clicked, this, &AnalyzerPanel::loadCalibration);
    connect(input_, &QSpinBox::valueChanged, this, &AnalyzerPanel::useMeasuredCalibration);
    connect(source_, &QComboBox::currentIndexChanged, this, &AnalyzerPanel::showActivity);
    connect(&route, &VerifyForm::changed, this, &AnalyzerPanel::followRoute);
    connect(&workspace.session, &Session::measurementChanged, this, &AnalyzerPanel::followProject);
    followProject();
    workspace.watch(this, [this] { showActivity(); });
}

void AnalyzerPanel::layOut() {
    form_->addRow(tr("Noise from"), source_);
    form_->addRow(tr("Seat"), seat_);
    form_->addRow(tr("Input number"), input_);
    form_->addRow(tr("Calibration"), calibration_);
    auto* column = new QVBoxLayout(this);
    column->setContentsMargins({});
    column->addLayout(form_);
    column->addLayout(newRow({level_, quieter_, louder_}));
    column->addLayout(newRow({start_, stop_}));
    column->addWidget(hint_);
    column->addStretch();
    column->addWidget(save_);
}

void AnalyzerPanel::showEvent(QShowEvent* /*event*/) {
    if (window_)
        window_->hide();
}

void AnalyzerPanel::hideEvent(QHideEvent* event) {
    if (event->spontaneous() || !window()->isVisible() || !workspace_.analyzer.isRunning())
        return;
    if (!window_)
        window_ = newAnalyzerWindow(workspace_, this);
    window_->show();
}

AnalyzerSetup AnalyzerPanel::setup() const {
    return {.route = route_.setup(),
            .playsNoise = source_->currentIndex() == 0,
            .input = input_->value(),
            .seat = seat_->currentData().toInt(),
            .microphone = microphone_};
}

void AnalyzerPanel::followProject() {
    seat_->clear();
    if (const Measurement* measurement = workspace_.session.measurement())
        for (const Seat& seat : measurement->cabin.seats)
            seat_->addItem(QString::fromStdString(measurement->cabin.seatLabel(seat.number)),
                           seat.number);
    const std::vector<PlannedTake> takes = workspace_.session.project().plan().takes;
    input_->setValue(takes.empty() ? 1 : takes.front().microphones.front().input);
    output_.reset();
    inputDevice_.reset();
    followRoute();
}

void AnalyzerPanel::followRoute() {
    const VerifySetup route = route_.setup();
    const MeasurePlan& plan = route.plan;
    // A level that suited one output may be far too loud on another.
    if (const std::pair output(plan.outputDevice, route.throughProcessor);
        std::exchange(output_, output) != output)
        workspace_.analyzer.setLevelDb(route_.isSimulated() ? simulatedNoiseLevelDb
                                                            : startingLevelDb);
    if (std::exchange(inputDevice_, plan.inputDevice) != plan.inputDevice)
        useMeasuredCalibration();
    showActivity();
}

void AnalyzerPanel::useMeasuredCalibration() {
    MeasurePlan plan = workspace_.session.project().plan();
    microphone_ = plan.inputDevice == inputDevice_ ? plan.settings.calibrations[input_->value()]
                                                   : LevelCurve();
    calibration_->setText(microphone_.empty() ? tr("None: load…") : tr("As in step 1"));
}

void AnalyzerPanel::loadCalibration() {
    const QString path = QFileDialog::getOpenFileName(this, tr("The microphone's calibration"));
    if (path.isEmpty())
        return;
    try {
        microphone_ = readCalibration(path);
        const QString name = fontMetrics().elidedText(QFileInfo(path).fileName(), Qt::ElideMiddle,
                                                      calibration_->width() * 4 / 5);
        calibration_->setText(QString(name).replace(u'&', "&&"));
        showActivity();
    } catch (const Error& error) {
        hint_->say(QString::fromUtf8(error.what()), Tone::Bad);
    }
}

void AnalyzerPanel::saveNoise() {
    const QString path = QFileDialog::getSaveFileName(this, tr("Save the noise"), "pink-noise.wav",
                                                      tr("WAV files (*.wav)"));
    if (!path.isEmpty())
        workspace_.analyzer.saveNoise(route_.setup().fedInputs, path);
}

void AnalyzerPanel::showActivity() {
    const AnalyzerControl& analyzer = workspace_.analyzer;
    const bool running = analyzer.isRunning();
    const AnalyzerSetup chosen = setup();
    const Readiness readiness = Readiness::toAnalyze(workspace_, chosen);
    setReadiness(start_, readiness);
    setReadiness(stop_, running ? Readiness() : Readiness(tr("The analyzer is not running.")));
    setReadiness(save_, Readiness::toSaveNoise(workspace_, chosen.route));
    const auto toChangeLevel = [&](double limitDb) {
        if (!chosen.playsNoise)
            return Readiness(tr("The head unit sets the level."));
        return analyzer.levelDb() == limitDb ? Readiness(tr("The level is at its limit."))
                                             : Readiness();
    };
    setReadiness(quieter_, toChangeLevel(minLevelDb));
    setReadiness(louder_, toChangeLevel(maxLevelDb));
    level_->setText(tr("Noise at %L1 dBFS").arg(analyzer.levelDb()));
    level_->setEnabled(chosen.playsNoise);
    for (QWidget* field : std::initializer_list<QWidget*>{source_, seat_, input_, calibration_})
        field->setEnabled(!running);
    form_->setRowVisible(input_, !route_.isSimulated());
    form_->setRowVisible(calibration_, !route_.isSimulated());

    if (running)
        hint_->say(tr("You can go to another step and keep watching."), Tone::Quiet);
    else if (!readiness)
        hint_->say(readiness.whyNot(), Tone::Accent);
    else if (!chosen.playsNoise)
        hint_->say(tr("Nothing will play from here. Save the noise, and play it from the head "
                      "unit through the filters."),
                   Tone::Quiet);
    else
        route_.sayWhatWillPlay(*hint_);
}

} // namespace evenseat
