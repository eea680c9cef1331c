#include "app/gui/measure/speaker_fields.h"
#include "app/gui/measure/stage.h"
#include "app/gui/widgets/buttons.h"
#include "app/workflow/readiness.h"
#include "app/workflow/system_templates.h"

#include <QBoxLayout>
#include <QCheckBox>
#include <QComboBox>
#include <QFormLayout>
#include <QPushButton>

namespace evenseat {
namespace {

/// One output. It remembers its speaker's description while it is not ticked.
struct SpeakerRow : QWidget {
    explicit SpeakerRow(int output)
        : number(output), used(new QCheckBox(QString::number(output))),
          fields(
              new SpeakerFields(QString::number(output), SpeakerFields::Moment::BeforeMeasuring)),
          identify(newButton(qPrintable(QString("identify%1").arg(output)), tr("Identify"),
                             tr("Play a short, quiet burst within its safe band."))) {
        used->setObjectName(QString("speakerUsed%1").arg(output));
        used->setToolTip(tr("Tick if output %1 has a speaker.").arg(output));
        used->setMinimumWidth(fontMetrics().height() * 5 / 2);
        fields->setSpeaker({.number = output});
        QBoxLayout* row = newRow({fields, identify});
        row->insertWidget(0, used);
        row->setContentsMargins(0, 6, 0, 6);
        setLayout(row);
    }

    int number;
    QCheckBox* used;
    SpeakerFields* fields;
    QPushButton* identify;
};

/// Which outputs have a speaker, and the description of each.
class SpeakersStage : public Stage {
    Q_DECLARE_TR_FUNCTIONS(SpeakersStage)

public:
    explicit SpeakersStage(Workspace& workspace);
    StepSummary summary() const override;

private:
    void addTemplates();
    void showTemplate();
    void addRow();
    void showSpeakers();
    void showActivity();
    void editSpeakers();

    const std::vector<SystemTemplate> templates_ = systemTemplates();
    QComboBox* template_ = nullptr;
    QVBoxLayout* list_ = nullptr;
    std::vector<SpeakerRow*> rows_; ///< by output
};

SpeakersStage::SpeakersStage(Workspace& workspace)
    : Stage(workspace, tr("Start from a template, and check each output's role and safe band "
                          "against your wiring before you play anything: bass destroys a tweeter. "
                          "Then press Identify to hear each one.")) {
    addTemplates();
    list_ = addScrollingColumn(*column());
    watchSetup([this] { showSpeakers(); });
    workspace.watch(this, [this] { showActivity(); });
}

StepSummary SpeakersStage::summary() const {
    if (!Readiness::ofSpeakers(measuring()) || !Readiness::ofProtection(measuring()))
        return {tr("Needs attention"), Tone::Caution};
    return {tr("%1 to measure").arg(plan().cabin.speakers.size()), Tone::Good};
}

void SpeakersStage::addTemplates() {
    template_ =
        newChoice("systemTemplate", tr("Replaces the speakers below, and sets whether the whole "
                                       "car or only its bass is measured and tuned."));
    for (const SystemTemplate& system : templates_)
        template_->addItem(system.title);
    auto* form = new QFormLayout;
    form->addRow(tr("Template"), template_);
    column()->addLayout(form);
    connect(template_, &QComboBox::activated, this, [this](int index) {
        const SystemTemplate& system = templates_.at(std::size_t(index));
        measuring().edit([&](MeasureSetup& setup) { system.applyTo(setup); });
        Session& session = workspace().session;
        session.setSettings(system.appliedTo(session.settings()), tr("Use a template"));
    });
}

void SpeakersStage::showTemplate() {
    const bool simulated = measuring().devices().named(plan().outputDevice).simulated;
    const DesignRange range = workspace().session.settings().range;
    const auto found = std::ranges::find_if(templates_, [&](const SystemTemplate& system) {
        return system.range == range &&
               (system.describes(plan().cabin.speakers) || &system == &templates_.back());
    });
    template_->setEnabled(!simulated);
    template_->setPlaceholderText(simulated ? tr("A simulated cabin brings its own speakers")
                                            : tr("Choose the nearest to your car"));
    template_->setCurrentIndex(
        simulated || found == templates_.end() ? -1 : int(found - templates_.begin()));
}

void SpeakersStage::addRow() {
    auto* row = new SpeakerRow(int(rows_.size()) + 1);
    rows_.push_back(row);
    list_->addWidget(row);
    connect(row->used, &QCheckBox::clicked, this, &SpeakersStage::editSpeakers);
    connect(row->fields, &SpeakerFields::edited, this, &SpeakersStage::editSpeakers);
    connect(row->identify, &QPushButton::clicked, this, [this, row] {
        row->identify->setFocus(); // applies a safe band or a name that is still being typed
        if (Readiness::ofProtection(measuring(), row->number))
            measuring().identify(row->number);
    });
}

void SpeakersStage::showSpeakers() {
    const std::vector<Speaker>& speakers = plan().cabin.speakers;
    const int count = std::max(
        speakerCount(measuring().setup(), measuring().devices().named(plan().outputDevice)),
        speakers.empty() ? 0 : speakers.back().number);
    while (int(rows_.size()) < count)
        addRow();
    for (SpeakerRow* row : rows_) {
        const auto speaker = std::ranges::find(speakers, row->number, &Speaker::number);
        row->setVisible(row->number <= count);
        row->used->setChecked(speaker != speakers.end());
        if (speaker != speakers.end())
            row->fields->setSpeaker(*speaker);
    }
}

void SpeakersStage::showActivity() {
    showTemplate();
    for (const SpeakerRow* row : rows_)
        setReadiness(row->identify, row->used->isChecked()
                                        ? Readiness::toPlay(workspace(), row->number)
                                        : Readiness(tr("Tick this output first.")));
}

void SpeakersStage::editSpeakers() {
    measuring().edit([this](MeasureSetup& setup) {
        setup.plan.cabin.speakers.clear();
        for (const SpeakerRow* row : rows_)
            if (row->used->isChecked())
                setup.plan.cabin.speakers.push_back(row->fields->speaker());
    });
}

} // namespace

Stage* newSpeakersStage(Workspace& workspace) {
    return new SpeakersStage(workspace);
}

} // namespace evenseat
