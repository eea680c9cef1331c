#include "app/gui/measure/setup_form.h"

#include "app/gui/measure/channel_list.h"
#include "app/gui/widgets/buttons.h"
#include "app/workflow/measure_control.h"

#include <QComboBox>
#include <QGridLayout>
#include <QLabel>
#include <QPushButton>
#include <QSpinBox>

namespace evenseat {

SetupForm::SetupForm(MeasureControl& measuring)
    : measuring_(measuring), device_(new QComboBox), outputs_(new ChannelList(tr("Output %1"))),
      inputs_(new ChannelList(tr("Input %1"))), level_(new QSpinBox), periods_(new QSpinBox) {
    device_->setSizeAdjustPolicy(QComboBox::AdjustToMinimumContentsLengthWithIcon);
    level_->setRange(int(minLevelDb), int(maxLevelDb));
    level_->setSuffix(tr(" dBFS"));
    periods_->setRange(1, maxPeriods);
    periods_->setValue(MeasureSettings().periods);

    auto* grid = new QGridLayout(this);
    grid->setContentsMargins(0, 0, 0, 0);
    const auto add = [&](int row, int column, int span, QWidget* field, const char* name,
                         const QString& title, const QString& toolTip) {
        auto* label = new QLabel(title);
        label->setBuddy(field);
        label->setToolTip(toolTip);
        field->setObjectName(name);
        field->setAccessibleName(title);
        field->setToolTip(toolTip);
        grid->addWidget(label, row, column, 1, span);
        grid->addWidget(field, row + 1, column, 1, span);
    };
    add(0, 0, 3, device_, "device", tr("Device"),
        tr("The sound card that feeds the speakers and records the microphones."));
    auto* rescan = newButton("findDevices", tr("Rescan"), tr("List the sound cards again."));
    rescan->setMinimumHeight(0);
    grid->addWidget(rescan, 1, 3);
    add(2, 0, 2, outputs_, "outputs", tr("Speakers"),
        tr("Each ticked output plays the test noise in turn."));
    add(2, 2, 2, inputs_, "inputs", tr("Microphones"),
        tr("All ticked inputs record at once, each at a position of its own."));
    add(4, 0, 2, level_, "level", tr("Level"),
        tr("The test noise's peaks against full scale: start low, and raise it bit by bit."));
    add(4, 2, 2, periods_, "periods", tr("Averages"),
        tr("Twice as many take twice as long and lower the noise by 3 dB."));
    for (int column = 0; column < grid->columnCount(); ++column)
        grid->setColumnStretch(column, 1);

    connect(rescan, &QPushButton::clicked, &measuring, &MeasureControl::findDevices);
    connect(&measuring, &MeasureControl::devicesChanged, this, &SetupForm::showDevices);
    connect(device_, &QComboBox::activated, this, [this](int index) {
        chosenByUser_ = true;
        choose(index);
    });
    connect(outputs_, &QListWidget::itemChanged, this, &SetupForm::changed);
    connect(inputs_, &QListWidget::itemChanged, this, &SetupForm::changed);
    showDevices();
}

MeasureSettings SetupForm::settings() const {
    return {.outputs = outputs_->ticked(),
            .inputs = inputs_->ticked(),
            .levelDb = double(level_->value()),
            .periods = periods_->value()};
}

void SetupForm::showDevices() {
    const std::vector<DeviceInfo>& devices = measuring_.devices();
    device_->clear();
    for (const DeviceInfo& device : devices) {
        const QString name = QString::fromStdString(device.name);
        device_->addItem(device.simulated
                             ? name
                             : tr("%1 (%2)").arg(name, QString::fromStdString(device.hostApi)));
    }
    auto best = std::ranges::find(devices, chosen_.name, &DeviceInfo::name);
    if (!chosenByUser_ || best == devices.end())
        best = std::ranges::find_if(devices, [](const DeviceInfo& device) {
            return device.inputs > 0 && device.outputs > 0;
        });
    choose(int(best - devices.begin()));
}

void SetupForm::choose(int index) {
    device_->setCurrentIndex(index);
    const DeviceInfo before = std::exchange(chosen_, measuring_.devices().at(index));
    if (chosen_.name != before.name || chosen_.inputs != before.inputs ||
        chosen_.outputs != before.outputs) {
        outputs_->setChannels(chosen_.outputs, chosen_.simulated ? chosen_.outputs : 2);
        inputs_->setChannels(chosen_.inputs, chosen_.simulated ? chosen_.inputs : 1);
        // A level that suited one device may be far too loud on another.
        level_->setValue(int(MeasureSettings().levelDb));
    }
    emit changed();
}

} // namespace evenseat
