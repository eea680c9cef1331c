#include "app/gui/design/design_controls.h"

#include "app/gui/design/compare_dialog.h"
#include "app/gui/design/expert_controls.h"
#include "app/gui/design/parametric_controls.h"
#include "app/gui/design/speakers_dialog.h"
#include "app/gui/results/editing.h"
#include "app/gui/widgets/buttons.h"
#include "app/gui/widgets/fold.h"
#include "core/design/design.h"

#include <QComboBox>
#include <QFormLayout>
#include <QLabel>
#include <QPushButton>

namespace evenseat {

DesignControls::DesignControls(Session& session, QWidget* parent)
    : QWidget(parent), session_(session), form_(new QFormLayout(this)), method_(new QComboBox),
      summary_(new QLabel),
      boostDb_(numberBox("boostLimit", tr("Boost limit"), tr(" dB"), 0, highestBoostLimitDb, 1)),
      latencyMs_(numberBox("latency", tr("Latency"), tr(" ms"), minLatencyMs, maxLatencyMs, 10)),
      parametric_(new ParametricControls(session)),
      defaults_(new QPushButton(tr("Use the method's defaults"))) {
    method_->setObjectName("method");
    method_->setAccessibleName(tr("Method"));
    method_->setToolTip(tr("How the filters are worked out from the measurement."));
    method_->setSizeAdjustPolicy(QComboBox::AdjustToMinimumContentsLengthWithIcon);
    for (const DesignMethod& method : designMethods())
        method_->addItem(QString::fromUtf8(method.title), QString::fromUtf8(method.name));
    summary_->setWordWrap(true);
    summary_->setTextFormat(Qt::PlainText);
    boostDb_->setToolTip(tr("No speaker is asked for more than this above its usual level."));
    latencyMs_->setToolTip(tr("All sound is delayed by this much, and more of it lets the filters "
                              "correct more."));
    defaults_->setObjectName("designDefaults");
    defaults_->setToolTip(tr("Goes back to the boost limit and latency that suit this method."));

    auto* expert = new QWidget;
    auto* expertColumn = new QVBoxLayout(expert);
    expertColumn->setContentsMargins({});
    expertColumn->addWidget(new ExpertControls(session));
    expertColumn->addWidget(defaults_);

    // Not modal, so that Mute stays within reach.
    auto* openers = new QHBoxLayout;
    const auto addOpener = [openers](QPushButton* button, QDialog* dialog) {
        openers->addWidget(button);
        connect(button, &QPushButton::clicked, dialog, [dialog] {
            dialog->show();
            dialog->raise();
        });
    };
    addOpener(
        newButton("compareMethods", tr("Compare…"), tr("Try every method on this measurement.")),
        new CompareDialog(session, this));
    addOpener(newButton("speakerSettings", tr("Speakers…"),
                        tr("Each speaker's band, boost limit, feed and driver correction.")),
              new SpeakersDialog(session, this));

    form_->setContentsMargins(0, 4, 0, 4);
    form_->addRow(method_);
    form_->addRow(summary_);
    form_->addRow(tr("&Boost limit"), boostDb_);
    form_->addRow(tr("&Latency"), latencyMs_);
    form_->addRow(parametric_);
    form_->addRow(openers);
    form_->addRow(newExpertFold("designExpertSettings", expert));

    connect(method_, &QComboBox::currentIndexChanged, this, [this] {
        changeSetting(session_, &DesignSettings::method,
                      method_->currentData().toString().toStdString(), tr("Change method"));
    });
    connect(boostDb_, &QDoubleSpinBox::valueChanged, this, [this](double db) {
        changeSetting(session_, &DesignSettings::maxBoostDb, db, tr("Change boost limit"));
    });
    connect(latencyMs_, &QDoubleSpinBox::valueChanged, this, [this](double ms) {
        changeSetting(session_, &DesignSettings::latencyMs, ms, tr("Change latency"));
    });
    connect(defaults_, &QPushButton::clicked, this, [this] {
        DesignSettings settings = session_.settings();
        settings.maxBoostDb = settings.latencyMs = std::nullopt;
        session_.setSettings(settings, tr("Use defaults"));
    });
    connect(&session, &Session::settingsChanged, this, &DesignControls::showSettings);
    connect(&session, &Session::measurementChanged, this, &DesignControls::showSettings);
    showSettings();
}

void DesignControls::showSettings() {
    const DesignSettings& settings = session_.settings();
    setEnabled(session_.measurement());
    defaults_->setEnabled(settings.maxBoostDb || settings.latencyMs);

    // A project may name a method that this version lacks. Then none is shown, and the design
    // fails.
    const int index =
        settings.method.empty() ? 0 : method_->findData(QString::fromUtf8(settings.method));
    const QSignalBlocker quiet(method_);
    method_->setCurrentIndex(index);
    const DesignMethod& method = designMethods()[std::size_t(std::max(index, 0))];
    summary_->setText(index < 0 ? tr("Choose a method.") : QString::fromUtf8(method.summary));
    form_->setRowVisible(parametric_, method.name == parametricMethodName);
    form_->setRowVisible(latencyMs_, method.name != parametricMethodName);
    showNumber(*boostDb_, settings.maxBoostDb.value_or(method.defaultMaxBoostDb));
    showNumber(*latencyMs_, settings.latencyMs.value_or(method.defaultLatencyMs));
}

} // namespace evenseat
