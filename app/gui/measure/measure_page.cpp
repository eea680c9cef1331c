#include "app/gui/measure/measure_page.h"

#include "app/gui/measure/setup_form.h"
#include "app/gui/widgets/buttons.h"
#include "app/gui/widgets/form_card.h"
#include "app/gui/widgets/tone_label.h"
#include "app/workflow/readiness.h"
#include "app/workflow/workspace.h"
#include "plots/response_plot.h"

#include <QBoxLayout>
#include <QPushButton>

namespace evenseat {

MeasurePage::MeasurePage(Workspace& workspace)
    : workspace_(workspace), setup_(new SetupForm(workspace.measuring)),
      start_(newPrimaryButton("startMeasuring", tr("Start measuring"),
                              tr("Play noise through each speaker in turn, and record it."))),
      stop_(newPrimaryButton("stopMeasuring", tr("Stop (Esc)"), tr("Silence the speakers at once."),
                             Tone::Bad)),
      hint_(new ToneLabel), error_(new Callout(Tone::Bad)), description_(new ToneLabel),
      plot_(new ResponsePlot) {
    auto* row = new QHBoxLayout(this);
    row->addWidget(newSetupCard());
    row->addWidget(newResultCard(), 1);

    connect(start_, &QPushButton::clicked, this,
            [this] { workspace_.measuring.start(setup_->device(), setup_->settings()); });
    connect(stop_, &QPushButton::clicked, &workspace.measuring, &MeasureControl::stop);
    connect(setup_, &SetupForm::changed, this, &MeasurePage::showActivity);
    connect(&workspace.session, &Session::analysisChanged, this, &MeasurePage::showResponses);
    workspace.watch(this, [this] { showActivity(); });
}

QWidget* MeasurePage::newSetupCard() {
    auto* card =
        new FormCard(tr("Measure"), tr("Each speaker plays in turn while all microphones record."));
    card->setFixedWidth(fontMetrics().height() * 24);
    hint_->setObjectName("measureHint");
    hint_->setMinimumHeight(2 * fontMetrics().lineSpacing());
    hint_->setAlignment(Qt::AlignTop);
    auto* buttons = new QHBoxLayout;
    buttons->addWidget(start_, 1);
    buttons->addWidget(stop_);
    card->column()->addWidget(setup_, 1);
    card->column()->addSpacing(4);
    card->column()->addLayout(buttons);
    card->column()->addWidget(hint_);

    auto* folder =
        newButton("openFolder", tr("Open responses…"),
                  tr("Open a folder of WAV files named s1_p1.wav, s2_p1.wav and so on."));
    auto* project = newButton("openProject", tr("Open a project…"), tr("Open a saved project."));
    connect(folder, &QPushButton::clicked, this, &MeasurePage::openFolderRequested);
    connect(project, &QPushButton::clicked, this, &MeasurePage::openProjectRequested);
    auto* others = new QHBoxLayout;
    others->addWidget(folder);
    others->addWidget(project);
    card->column()->addWidget(new QLabel(tr("Measured already?")));
    card->column()->addLayout(others);
    return card;
}

QWidget* MeasurePage::newResultCard() {
    auto* card = new FormCard(tr("What each seat hears, unequalized"),
                              tr("The mean level of each seat's positions."));
    error_->setObjectName("measureError");
    plot_->setObjectName("measuredResponses");
    card->column()->addWidget(description_);
    card->column()->addWidget(error_);
    card->column()->addWidget(plot_, 1);
    return card;
}

void MeasurePage::showActivity() {
    const MeasureControl& measuring = workspace_.measuring;
    const Readiness readiness =
        Readiness::toMeasure(workspace_, setup_->device(), setup_->settings());
    setReadiness(start_, readiness);
    setReadiness(stop_,
                 measuring.isMeasuring() ? Readiness() : Readiness(tr("Nothing is playing.")));
    setup_->setEnabled(measuring.activity() == MeasureControl::Activity::Idle);
    if (!readiness)
        hint_->say(readiness.whyNot(), Tone::Accent);
    else if (setup_->device().simulated)
        hint_->say(tr("This cabin is simulated: nothing will sound."), Tone::Quiet);
    else
        hint_->say(tr("Noise will play. Turn the amplifier down first, and keep still."),
                   Tone::Caution);

    const StepStatus analysis = workspace_.session.analysisStatus();
    error_->setMessage(measuring.error().isEmpty() ? analysis.error : measuring.error());
    description_->setText(description());
    if (!workspace_.session.measurement())
        plot_->setPlaceholder(tr("Choose a device and press Start measuring."));
    else if (analysis.state == StepStatus::State::Working)
        plot_->setPlaceholder(tr("Analyzing…"));
    else
        plot_->setPlaceholder(tr("The responses show once they have been analyzed."));
}

void MeasurePage::showResponses() {
    const Session& session = workspace_.session;
    if (session.unequalized())
        plot_->showBefore(*session.unequalized(), session.analysis()->cabin(),
                          session.settings().band);
    else
        plot_->setCurves({});
}

QString MeasurePage::description() const {
    const Measurement* measurement = workspace_.session.measurement();
    if (!measurement)
        return tr("Nothing is measured yet.");
    const QString origin = measurement->origin == Origin::Simulated  ? tr("Simulated")
                           : measurement->origin == Origin::Measured ? tr("Measured")
                                                                     : tr("Imported");
    return tr("%1: %2 × %3 responses (speakers × positions) at %L4 kHz. The curves are for the "
              "chosen speakers playing together.")
        .arg(origin)
        .arg(measurement->cabin.speakers.size())
        .arg(measurement->cabin.positions.size())
        .arg(measurement->rateHz / 1000);
}

} // namespace evenseat
