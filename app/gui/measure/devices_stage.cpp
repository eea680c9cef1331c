#include "app/gui/measure/stage.h"
#include "app/gui/widgets/buttons.h"
#include "app/gui/widgets/tone.h"
#include "app/workflow/readiness.h"
#include "core/base/sound_card_rules.h"
#include "dsp_target/link/ports.h"
#include "measurement/device/device_names.h"
#include "measurement/device/wasapi_rules.h"

#include <QBoxLayout>
#include <QCheckBox>
#include <QComboBox>
#include <QFileDialog>
#include <QFormLayout>
#include <QLineEdit>
#include <QListWidget>
#include <QPushButton>
#include <QSpinBox>

namespace evenseat {
namespace {

/// What plays, what records, and how the two are timed.
class DevicesStage : public Stage {
    Q_DECLARE_TR_FUNCTIONS(DevicesStage)

public:
    explicit DevicesStage(Workspace& workspace);
    StepSummary summary() const override;

private:
    void addDevices();
    void addBoard();
    void addMicrophones();
    void addTiming();
    void showDevices();
    void showMicrophones();
    void showTiming();
    void editBoard();

    QFormLayout* form_;
    QComboBox* output_ = nullptr;
    QComboBox* input_ = nullptr;
    QComboBox* rate_ = nullptr;
    ToneLabel* windowsAdvice_ = nullptr;
    QCheckBox* throughBoard_ = nullptr;
    QComboBox* port_ = nullptr;
    QListWidget* inputs_ = nullptr;
    QComboBox* calibrated_ = nullptr;
    QPushButton* clearCalibration_ = nullptr;
    QComboBox* timing_ = nullptr;
    QSpinBox* loopbackOutput_ = nullptr;
    QSpinBox* loopbackInput_ = nullptr;
    ToneLabel* timingHint_ = nullptr;
};

constexpr int highestChannel = 256;

QString deviceLabel(const DeviceInfo& device) {
    const QString name = QString::fromStdString(device.name);
    const QString hostApi = QString::fromStdString(device.hostApi);
    if (mayReorderOutputs(device))
        return DevicesStage::tr("%1 (%2; may reorder the outputs)").arg(name, hostApi);
    return device.simulated ? name : QString("%1 (%2)").arg(name, hostApi);
}

void listDevicesIn(QComboBox& box, const DeviceList& devices, int DeviceInfo::*channels,
                   const std::string& chosen) {
    box.clear();
    // The chosen device keeps the name that the project knows it by.
    const std::string listed = devices.listedName(chosen);
    for (const DeviceInfo& device : devices.all())
        if (device.*channels > 0)
            box.addItem(deviceLabel(device),
                        QString::fromStdString(device.name == listed ? chosen : device.name));
    box.addItem(DevicesStage::tr("Files: another player and recorder"), QString(""));
    const QString name = QString::fromStdString(chosen);
    showChoice(box, name, DevicesStage::tr("%1 (not found, or busy)").arg(name));
}

void listInputsIn(QListWidget& list, int count, const std::vector<int>& ticked) {
    const QSignalBlocker quiet(list);
    while (list.count() > count)
        delete list.item(count);
    while (list.count() < count)
        list.addItem(DevicesStage::tr("Input %1").arg(list.count() + 1));
    for (int row = 0; row < count; ++row)
        list.item(row)->setCheckState(std::ranges::count(ticked, row + 1) > 0 ? Qt::Checked
                                                                              : Qt::Unchecked);
}

DevicesStage::DevicesStage(Workspace& workspace)
    : Stage(workspace, tr("Choose what feeds the car's amplifier, and the microphone. They may be "
                          "separate devices. Nothing sounds yet.")),
      form_(new QFormLayout) {
    addScrollingColumn(*column())->addLayout(form_);
    addDevices();
    addBoard();
    addMicrophones();
    addTiming();
    watchSetup([this] {
        showDevices();
        showMicrophones();
        showTiming();
    });
}

StepSummary DevicesStage::summary() const {
    if (measuring().activity() == MeasureControl::Activity::FindingDevices)
        return {tr("Looking…"), Tone::Accent};
    if (!Readiness::ofDevices(measuring()))
        return {tr("Needs attention"), Tone::Caution};
    return {measuring().setup().usesFiles() ? tr("Through files")
                                            : QString::fromStdString(plan().inputDevice),
            Tone::Good};
}

void DevicesStage::addDevices() {
    output_ = newChoice("outputDevice", tr("The sound card that plays the test signal."));
    input_ = newChoice("inputDevice", tr("The microphone, or the sound card it is plugged into."));
    rate_ = newChoice("rate", tr("The sample rates that both devices were found to take."));
    auto* rescan = newButton("findDevices", tr("Rescan"), tr("List the sound cards again."));
    form_->addRow(tr("Play through"), output_);
    form_->addRow(tr("Record with"), input_);
    form_->addRow(tr("Sample rate"), newRow({rate_, rescan}));
    windowsAdvice_ = new ToneLabel(QString("%1 %2").arg(wasapiOutputsAdvice, wasapiEffectsAdvice));
    form_->addRow(windowsAdvice_);

    connect(rescan, &QPushButton::clicked, &measuring(), &MeasureControl::findDevices);
    connect(output_, &QComboBox::activated, this, [this] {
        measuring().chooseDevices(measuring().devices().withOutput(
            output_->currentData().toString().toStdString(), plan().inputDevice));
    });
    connect(input_, &QComboBox::activated, this, [this] {
        measuring().chooseDevices(measuring().devices().withInput(
            input_->currentData().toString().toStdString(), plan().outputDevice));
    });
    connect(rate_, &QComboBox::activated, this, [this] {
        measuring().edit([rateHz = rate_->currentData().toDouble()](MeasureSetup& setup) {
            setup.plan.settings.rateHz = rateHz > 0 ? std::optional(rateHz) : std::nullopt;
        });
    });
}

void DevicesStage::addBoard() {
    throughBoard_ = new QCheckBox(tr("The board is in the audio path"));
    throughBoard_->setObjectName("throughBoard");
    throughBoard_->setToolTip(tr("One output of this computer feeds the board, which sends it "
                                 "unfiltered to one speaker at a time."));
    port_ = newChoice("measurePort", tr("The serial port that the board is plugged into."));
    port_->setEditable(true);
    port_->setInsertPolicy(QComboBox::NoInsert);
    port_->lineEdit()->setPlaceholderText(tr("Serial port"));
    QBoxLayout* row = newRow({port_});
    row->insertWidget(0, throughBoard_);
    form_->addRow(tr("Board"), row);

    connect(throughBoard_, &QCheckBox::clicked, this, [this] {
        port_->clear();
        for (const PortInfo& port : listPorts())
            port_->addItem(port.path);
        port_->setCurrentText(workspace().board.port());
        editBoard();
    });
    connect(port_, &QComboBox::activated, this, &DevicesStage::editBoard);
    connect(port_->lineEdit(), &QLineEdit::editingFinished, this, &DevicesStage::editBoard);
}

void DevicesStage::editBoard() {
    measuring().edit([this](MeasureSetup& setup) {
        setup.throughBoard = throughBoard_->isChecked();
        setup.plan.boardPort =
            setup.throughBoard ? port_->currentText().trimmed().toStdString() : std::string();
    });
}

void DevicesStage::addMicrophones() {
    inputs_ = new QListWidget;
    inputs_->setSelectionMode(QListView::NoSelection);
    inputs_->setSpacing(1);
    inputs_->setFlow(QListView::LeftToRight);
    inputs_->setWrapping(true);
    inputs_->setResizeMode(QListView::Adjust);
    inputs_->setFixedHeight(3 * fontMetrics().height() + 20);
    inputs_->setObjectName("inputs");
    inputs_->setToolTip(tr("Tick one to move it from seat to seat, or several to record at once."));
    calibrated_ = newChoice("calibrated", tr("The microphone whose calibration file to load."));
    auto* load = newButton("loadCalibration", tr("Load…"),
                           tr("Load the file of this microphone's own response."));
    clearCalibration_ = newButton("clearCalibration", tr("Remove"), tr("Use no calibration."));
    form_->addRow(tr("Microphones"), inputs_);
    form_->addRow(tr("Calibration"), newRow({calibrated_, load, clearCalibration_}));

    connect(inputs_, &QListWidget::itemChanged, this, [this] {
        measuring().edit([this](MeasureSetup& setup) {
            setup.inputs.clear();
            for (int row = 0; row < inputs_->count(); ++row)
                if (inputs_->item(row)->checkState() == Qt::Checked)
                    setup.inputs.push_back(row + 1);
            layOutTakes(setup, seatsOf(setup.plan));
        });
    });
    connect(calibrated_, &QComboBox::activated, this, &DevicesStage::showMicrophones);
    connect(load, &QPushButton::clicked, this, [this] {
        const QString path = QFileDialog::getOpenFileName(this, tr("Load a calibration file"));
        if (!path.isEmpty() && calibrated_->count() > 0)
            measuring().loadCalibration(calibrated_->currentData().toInt(), path);
    });
    connect(clearCalibration_, &QPushButton::clicked, this, [this] {
        measuring().edit([this](MeasureSetup& setup) {
            setup.plan.settings.calibrations.erase(calibrated_->currentData().toInt());
        });
    });
}

void DevicesStage::addTiming() {
    timing_ = newChoice("timing", tr("What the speakers of a take are timed against."));
    timing_->addItem(tr("Acoustic reference (suits any microphone)"),
                     int(TimingMode::AcousticReference));
    timing_->addItem(tr("Shared clock"), int(TimingMode::SharedClock));
    timing_->addItem(tr("Loopback"), int(TimingMode::Loopback));
    loopbackOutput_ = newCount("loopbackOutput", tr("The spare output."), 1, highestChannel);
    loopbackOutput_->setPrefix(tr("from output "));
    loopbackInput_ = newCount("loopbackInput", tr("The spare input."), 1, highestChannel);
    loopbackInput_->setPrefix(tr("to input "));
    timingHint_ = new ToneLabel;
    form_->addRow(tr("Timing"), newRow({timing_, loopbackOutput_, loopbackInput_}));
    form_->addRow(QString(), timingHint_);

    const auto editTiming = [this] {
        measuring().edit([this](MeasureSetup& setup) {
            Timing& timing = setup.plan.settings.timing;
            timing.mode = TimingMode(timing_->currentData().toInt());
            const bool wired = timing.mode == TimingMode::Loopback;
            timing.loopbackOutput = wired ? loopbackOutput_->value() : 0;
            timing.loopbackInput = wired ? loopbackInput_->value() : 0;
        });
    };
    connect(timing_, &QComboBox::activated, this, editTiming);
    connect(loopbackOutput_, &QSpinBox::valueChanged, this, editTiming);
    connect(loopbackInput_, &QSpinBox::valueChanged, this, editTiming);
}

void DevicesStage::showDevices() {
    const MeasureSetup& setup = measuring().setup();
    const DeviceList& devices = measuring().devices();
    listDevicesIn(*output_, devices, &DeviceInfo::outputs, plan().outputDevice);
    listDevicesIn(*input_, devices, &DeviceInfo::inputs, plan().inputDevice);
    form_->setRowVisible(windowsAdvice_, devices.named(plan().outputDevice).hostApi == wasapiName);

    const auto rateText = [](double rateHz) { return tr("%L1 kHz").arg(rateHz / 1000); };
    rate_->clear();
    rate_->addItem(tr("Automatic"), 0.0);
    for (const double rateHz : measuring().ratesHz())
        rate_->addItem(rateText(rateHz), rateHz);
    const double rateHz = plan().settings.rateHz.value_or(0);
    showChoice(*rate_, rateHz, rateText(rateHz));

    throughBoard_->setEnabled(!setup.usesFiles() && !devices.named(plan().outputDevice).simulated);
    throughBoard_->setChecked(setup.throughBoard);
    port_->setEnabled(setup.throughBoard);
    port_->setCurrentText(QString::fromStdString(plan().boardPort));
}

void DevicesStage::showMicrophones() {
    const std::vector<int>& inputs = measuring().setup().inputs;
    listInputsIn(*inputs_,
                 std::max(measuring().devices().named(plan().inputDevice).inputs,
                          inputs.empty() ? 0 : inputs.back()),
                 inputs);

    const auto& calibrations = plan().settings.calibrations;
    const QVariant chosen = calibrated_->currentData();
    calibrated_->clear();
    for (const int input : inputs) {
        const auto found = calibrations.find(input);
        calibrated_->addItem(found == calibrations.end() || found->second.empty()
                                 ? tr("Input %1: none").arg(input)
                                 : tr("Input %1: %L2 to %L3 Hz")
                                       .arg(input)
                                       .arg(qRound(found->second.hz.front()))
                                       .arg(qRound(found->second.hz.back())),
                             input);
    }
    calibrated_->setCurrentIndex(std::max(0, calibrated_->findData(chosen)));
    setReadiness(clearCalibration_, calibrations.contains(calibrated_->currentData().toInt())
                                        ? Readiness()
                                        : Readiness(tr("This input has no calibration.")));
}

void DevicesStage::showTiming() {
    const Timing& timing = plan().settings.timing;
    const bool wired = timing.mode == TimingMode::Loopback;
    const std::vector<Speaker>& speakers = plan().cabin.speakers;
    const std::vector<int>& inputs = measuring().setup().inputs;
    showChoice(*timing_, int(timing.mode));
    showCount(*loopbackOutput_, wired              ? timing.loopbackOutput
                                : speakers.empty() ? 1
                                                   : speakers.back().number + 1);
    showCount(*loopbackInput_, wired            ? timing.loopbackInput
                               : inputs.empty() ? 1
                                                : inputs.back() + 1);
    loopbackOutput_->setVisible(wired);
    loopbackInput_->setVisible(wired);
    timingHint_->setText(
        wired ? tr("Wire a spare output straight to a spare input. This alone times the takes "
                   "against each other.")
        : timing.mode == TimingMode::SharedClock
            ? tr("Only for one sound card that both plays and records. Drift is not corrected.")
            : tr("One speaker plays first and last, and clock drift is found from that and "
                 "corrected. Keep this for a USB microphone."));
}

} // namespace

Stage* newDevicesStage(Workspace& workspace) {
    return new DevicesStage(workspace);
}

} // namespace evenseat
