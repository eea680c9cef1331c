#include "app/gui/measure/signal_form.h"

#include "app/gui/measure/stage.h"
#include "app/gui/widgets/fold.h"

#include <QBoxLayout>
#include <QComboBox>
#include <QFormLayout>
#include <QSpinBox>

namespace evenseat {

namespace {
constexpr int automaticOrder = minMlsOrder - 1;
}

SignalForm::SignalForm(MeasureControl& measuring)
    : measuring_(measuring), signal_(newChoice("signal", tr("What the speakers play."))),
      order_(newCount("order", tr("Each step doubles the period, which must outlast the decay."),
                      automaticOrder, maxMlsOrder)),
      periods_(newCount("periods", tr("Twice as many lower the noise by 3 dB."), 1, maxPeriods)),
      reference_(newChoice("reference", tr("The speaker that plays first and last."))) {
    signal_->addItem(tr("Noise (MLS)"), int(SignalKind::Mls));
    signal_->addItem(tr("Sweep, which also shows distortion"), int(SignalKind::Sweep));
    order_->setSpecialValueText(tr("Automatic"));

    auto* fields = new QWidget;
    auto* form = new QFormLayout(fields);
    form->addRow(tr("Signal"), signal_);
    form->addRow(tr("Order"), order_);
    form->addRow(tr("Periods averaged"), periods_);
    form->addRow(tr("Reference speaker"), reference_);
    auto* column = new QVBoxLayout(this);
    column->setContentsMargins(0, 0, 0, 0);
    column->addWidget(newExpertFold("expertSettings", fields));

    for (const QComboBox* box : {signal_, reference_})
        connect(box, &QComboBox::activated, this, &SignalForm::editSettings);
    for (const QSpinBox* box : {order_, periods_})
        connect(box, &QSpinBox::valueChanged, this, &SignalForm::editSettings);
    connect(&measuring, &MeasureControl::setupChanged, this, &SignalForm::showSettings);
    showSettings();
}

void SignalForm::showSettings() {
    const MeasurePlan& plan = measuring_.plan();
    showChoice(*signal_, int(plan.settings.signal));
    showCount(*order_, plan.settings.order.value_or(automaticOrder));
    showCount(*periods_, plan.settings.periods);
    reference_->clear();
    reference_->addItem(tr("Automatic"), 0);
    for (const Speaker& speaker : plan.cabin.speakers)
        reference_->addItem(QString::fromStdString(plan.cabin.speakerLabel(speaker.number)),
                            speaker.number);
    const int reference = plan.settings.timing.referenceSpeaker;
    showChoice(*reference_, reference, tr("Output %1 (not ticked)").arg(reference));
}

void SignalForm::editSettings() {
    measuring_.edit([this](MeasureSetup& setup) {
        TakeSettings& settings = setup.plan.settings;
        settings.signal = SignalKind(signal_->currentData().toInt());
        settings.order =
            order_->value() == automaticOrder ? std::nullopt : std::optional(order_->value());
        settings.periods = periods_->value();
        settings.timing.referenceSpeaker = reference_->currentData().toInt();
    });
}

} // namespace evenseat
