#include "app/gui/verify/verify_form.h"

#include "app/gui/measure/stage.h"
#include "app/gui/widgets/tone.h"

#include <QCheckBox>
#include <QComboBox>
#include <QFormLayout>
#include <QSpinBox>

#include <array>

namespace evenseat {
namespace {

/// In the order of the menu.
std::array<std::vector<int>, 3> feeds() {
    return {{{1, 2}, {1}, {2}}};
}

/// A device that has not been found yet stays on offer.
void choose(QComboBox* menu, const QString& name) {
    if (!name.isEmpty() && menu->findText(name) < 0)
        menu->addItem(name);
    menu->setCurrentIndex(menu->findText(name));
}

} // namespace

VerifyForm::VerifyForm(Workspace& workspace)
    : workspace_(workspace), form_(new QFormLayout(this)),
      output_(newChoice("verifyOutput", tr("The sound card that feeds the board."))),
      input_(newChoice("verifyInput", tr("The device that the microphones are on."))),
      fed_(newChoice("verifyFeed", tr("The board's inputs that the laptop's cable reaches."))),
      take_(newChoice("verifyTake", tr("Where the microphones stand now."))),
      level_(newCount("verifyLevel", tr("The test signal's peaks. All speakers play at once."),
                      int(minLevelDb), int(maxLevelDb))),
      throughProcessor_(new QCheckBox(tr("Through a processor"))) {
    throughProcessor_->setObjectName("verifyThroughProcessor");
    throughProcessor_->setToolTip(tr("A processor plays the design, with its crossovers entered."));
    for (QComboBox* menu : {output_, input_})
        menu->setPlaceholderText(tr("Choose a device"));
    fed_->addItems({tr("Left and right"), tr("Left alone"), tr("Right alone")});
    level_->setSuffix(tr(" dBFS"));

    form_->setContentsMargins(0, 0, 0, 0);
    form_->addRow(tr("Output"), output_);
    form_->addRow(tr("Input"), input_);
    form_->addRow(tr("Board inputs"), fed_);
    form_->addRow(tr("Level"), level_);
    form_->addRow(tr("Microphone at"), take_);
    form_->addRow(QString(), throughProcessor_);

    connect(throughProcessor_, &QCheckBox::toggled, this, &VerifyForm::changed);
    for (QComboBox* menu : {output_, input_})
        connect(menu, &QComboBox::currentIndexChanged, this, &VerifyForm::changed);
    connect(&workspace.measuring, &MeasureControl::setupChanged, this, &VerifyForm::listDevices);
    connect(&workspace.session, &Session::measurementChanged, this, &VerifyForm::followProject);
    listDevices();
    followProject();
}

VerifySetup VerifyForm::setup() const {
    VerifySetup setup = base_.value_or(VerifySetup());
    setup.plan.outputDevice = output_->currentText().toStdString();
    setup.plan.inputDevice = input_->currentText().toStdString();
    setup.plan.settings.levelDb = level_->value();
    setup.plan.boardPort = workspace_.board.state() ? workspace_.board.port().toStdString() : "";
    setup.takeIndex = std::size_t(take_->currentIndex());
    setup.fedInputs = feeds().at(fed_->currentIndex());
    setup.throughProcessor = throughProcessor_->isChecked();
    return setup;
}

bool VerifyForm::isSimulated() const {
    return workspace_.measuring.devices().named(output_->currentText().toStdString()).simulated;
}

void VerifyForm::setTakeShown(bool shown) {
    form_->setRowVisible(level_, shown);
    form_->setRowVisible(take_, shown);
}

void VerifyForm::sayWhatWillPlay(ToneLabel& hint) const {
    if (isSimulated())
        hint.say(tr("The filters will run here, into a simulated cabin: nothing will sound."),
                 Tone::Quiet);
    else if (playsHereForSafety(*workspace_.session.currentFilters(), setup()))
        hint.say(tr("No board is connected, so the design will play from here, into each "
                    "speaker's output."),
                 Tone::Caution);
    else
        hint.say(tr("Noise will play from all speakers at once."), Tone::Caution);
}

void VerifyForm::listDevices() {
    for (QComboBox* menu : {output_, input_}) {
        const QSignalBlocker quiet(menu); // the choice stays the same
        const QString chosen = menu->currentText();
        menu->clear();
        for (const DeviceInfo& device : workspace_.measuring.devices().all())
            if ((menu == output_ ? device.outputs : device.inputs) > 0)
                menu->addItem(QString::fromStdString(device.name));
        choose(menu, chosen);
    }
    emit changed();
}

void VerifyForm::followProject() {
    take_->clear();
    base_.reset();
    if (!workspace_.session.measurement())
        return;
    base_ = defaultVerifySetup(workspace_.session.project());
    MeasurePlan& plan = base_->plan;
    choose(output_, QString::fromStdString(plan.outputDevice));
    choose(input_, QString::fromStdString(plan.inputDevice));
    fed_->setCurrentIndex(base_->fedInputs.size() == 1 ? 1 : 0);
    level_->setValue(qRound(plan.settings.levelDb));

    // Whatever measured them, positions can be verified one by one with one microphone.
    if (plan.takes.size() == 1 && plan.cabin.positions.size() > 1 &&
        workspace_.session.measurement()->origin != Origin::Simulated)
        for (const Position& position : plan.cabin.positions)
            plan.takes.push_back({{{1, position.number}}});

    for (const PlannedTake& take : plan.takes) {
        const Placement& first = take.microphones.front();
        const int seat = plan.cabin.positions[plan.cabin.positionIndex(first.position)].seat;
        take_->addItem(
            take.microphones.size() > 1
                ? tr("%1 positions, from no. %2").arg(take.microphones.size()).arg(first.position)
                : tr("%1, position %2 (input %3)")
                      .arg(QString::fromStdString(plan.cabin.seatLabel(seat)),
                           QString::number(first.position), QString::number(first.input)));
    }
}

} // namespace evenseat
