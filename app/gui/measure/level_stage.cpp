#include "app/gui/measure/stage.h"
#include "app/gui/widgets/buttons.h"
#include "app/gui/widgets/tone.h"
#include "app/workflow/readiness.h"
#include "plots/level_meters.h"

#include <QBoxLayout>
#include <QComboBox>
#include <QPushButton>

namespace evenseat {
namespace {

/// Noise on one speaker, with meters. The level rises only by a press of Louder.
class LevelStage : public Stage {
    Q_DECLARE_TR_FUNCTIONS(LevelStage)

public:
    explicit LevelStage(Workspace& workspace);
    StepSummary summary() const override;

protected:
    void hideEvent(QHideEvent* event) override;

private:
    void changeLevel(double byDb);
    void showSetup();
    void showActivity();
    void showReading();
    bool isPlaying() const;

    QComboBox* speaker_;
    QPushButton* play_;
    QPushButton* quieter_;
    QPushButton* louder_;
    QLabel* level_;
    LevelMeters* meters_;
    Callout* advice_;
};

constexpr double stepDb = 3;

Tone toneOf(LevelAdvice advice) {
    switch (advice) {
    case LevelAdvice::MeasuringBackground:
        return Tone::Quiet;
    case LevelAdvice::Good:
        return Tone::Good;
    case LevelAdvice::TooQuiet:
        return Tone::Caution;
    default:
        return Tone::Bad;
    }
}

LevelStage::LevelStage(Workspace& workspace)
    : Stage(workspace, tr("Turn the amplifier down, put the microphone in the driver's seat, and "
                          "play noise on a woofer or full-range speaker. Press Louder until the "
                          "level is shown as good. From the first "
                          "take on, leave every volume and gain knob alone.")),
      speaker_(newChoice("levelSpeaker", tr("The speaker that plays the noise."))),
      play_(newPrimaryButton("playNoise", tr("Play noise"),
                             tr("Measure the background noise, then play at the level below."))),
      quieter_(newButton("quieter", tr("Quieter"), tr("Lower the level by 3 dB."))),
      louder_(newButton("louder", tr("Louder"), tr("Raise the level by 3 dB."))),
      level_(new QLabel), meters_(new LevelMeters), advice_(new Callout(Tone::Quiet)) {
    QFont large = font();
    large.setPointSizeF(large.pointSizeF() * 1.8);
    level_->setFont(large);
    level_->setObjectName("level");
    level_->setToolTip(tr("The test signal's peaks against full scale."));
    meters_->setObjectName("levelMeters");
    advice_->setObjectName("levelAdvice");
    column()->setSpacing(14);
    column()->addLayout(newRow({speaker_, play_}));
    column()->addLayout(newRow({level_, quieter_, louder_}));
    column()->addWidget(meters_);
    column()->addWidget(advice_);
    column()->addStretch();

    connect(play_, &QPushButton::clicked, this,
            [this] { measuring().checkLevel(speaker_->currentData().toInt()); });
    connect(quieter_, &QPushButton::clicked, this, [this] { changeLevel(-stepDb); });
    connect(louder_, &QPushButton::clicked, this, [this] { changeLevel(stepDb); });
    connect(&measuring(), &MeasureControl::metersChanged, this, &LevelStage::showReading);
    watchSetup([this] { showSetup(); });
    workspace.watch(this, [this] { showActivity(); });
}

StepSummary LevelStage::summary() const {
    const std::optional<LevelReading>& reading = measuring().levelReading();
    if (reading && reading->advice != LevelAdvice::MeasuringBackground)
        return {level_->text(), toneOf(reading->advice)};
    if (measuring().finishedTakes() > 0 && !measuring().mismatch())
        return {level_->text(), Tone::Good};
    return {tr("Not checked")};
}

void LevelStage::hideEvent(QHideEvent* /*event*/) {
    if (isPlaying())
        measuring().stop();
}

bool LevelStage::isPlaying() const {
    return measuring().activity() == MeasureControl::Activity::SettingLevel;
}

void LevelStage::changeLevel(double byDb) {
    measuring().edit([byDb](MeasureSetup& setup) {
        double& levelDb = setup.plan.settings.levelDb;
        levelDb = std::clamp(levelDb + byDb, minLevelDb, maxLevelDb);
    });
}

void LevelStage::showSetup() {
    const QVariant chosen = speaker_->currentData();
    speaker_->clear();
    for (const Speaker& speaker : plan().cabin.speakers)
        speaker_->addItem(QString::fromStdString(plan().cabin.speakerLabel(speaker.number)),
                          speaker.number);
    speaker_->setCurrentIndex(std::max(0, speaker_->findData(chosen)));
    level_->setText(tr("Plays at %L1 dBFS").arg(plan().settings.levelDb));
    meters_->setInputs(measuring().setup().inputs);
}

void LevelStage::showActivity() {
    const double levelDb = plan().settings.levelDb;
    setReadiness(play_, Readiness::toPlay(workspace()));
    setReadiness(quieter_,
                 levelDb > minLevelDb ? Readiness() : Readiness(tr("This is the lowest level.")));
    setReadiness(louder_,
                 levelDb < maxLevelDb ? Readiness() : Readiness(tr("This is the highest level.")));
    speaker_->setEnabled(!isPlaying());
    showReading();
}

void LevelStage::showReading() {
    const std::optional<LevelReading>& reading = measuring().levelReading();
    std::vector<float> peaks;
    if (reading && isPlaying())
        for (const InputMeter& meter : reading->meters)
            peaks.push_back(float(dbToGain(meter.peakDb)));
    meters_->setPeaks(peaks);
    if (reading)
        advice_->setMessage(QString::fromStdString(adviceText(reading->advice)),
                            toneOf(reading->advice));
    else if (measuring().setup().usesFiles())
        advice_->setMessage(tr("This is the level in the file. Start with the player turned down, "
                               "and watch the recorder's own meter."),
                            Tone::Quiet);
    else
        advice_->setMessage({});
}

} // namespace

Stage* newLevelStage(Workspace& workspace) {
    return new LevelStage(workspace);
}

} // namespace evenseat
