#include "app/gui/analyze/analysis_controls.h"

#include "app/gui/analyze/subset_button.h"
#include "app/gui/results/editing.h"
#include "app/workflow/session.h"

#include <QBoxLayout>
#include <QCheckBox>
#include <QLabel>

#include <set>

namespace evenseat {
namespace {

std::vector<SubsetButton::Choice> speakerChoices(const Cabin& cabin) {
    std::vector<SubsetButton::Choice> choices;
    for (const Speaker& speaker : cabin.speakers)
        choices.push_back(
            {speaker.number, QString::fromStdString(cabin.speakerLabel(speaker.number))});
    return choices;
}

std::vector<SubsetButton::Choice> positionChoices(const Cabin& cabin) {
    std::vector<SubsetButton::Choice> choices;
    for (const Position& position : cabin.positions) {
        const QString label = AnalysisControls::tr("Position %L1").arg(position.number);
        const QString seat = QString::fromStdString(cabin.seatLabel(position.seat));
        if (std::ranges::count(cabin.positions, position.seat, &Position::seat) > 1)
            choices.push_back({position.number, label, seat});
        else
            choices.push_back({position.number, AnalysisControls::tr("%1 (%2)").arg(label, seat)});
    }
    return choices;
}

bool isSquare(const Cabin& cabin, const DesignSettings& settings) {
    std::set<int> seats;
    for (const Position& position : cabin.positions)
        if (settings.positions.empty() || std::ranges::count(settings.positions, position.number))
            seats.insert(position.seat);
    return seats.size() ==
           (settings.speakers.empty() ? cabin.speakers.size() : settings.speakers.size());
}

} // namespace

AnalysisControls::AnalysisControls(Session& session, QWidget* parent)
    : QWidget(parent), session_(session),
      lowHz_(numberBox("bandLow", tr("Lowest frequency"), tr(" Hz"), widestBand.lowHz,
                       widestBand.highHz, 5)),
      highHz_(numberBox("bandHigh", tr("Highest frequency"), tr(" Hz"), widestBand.lowHz,
                        widestBand.highHz, 10)),
      speakers_(new SubsetButton(tr("Speakers to use"))),
      positions_(new SubsetButton(tr("Positions to use"))),
      eigenvalues_(new QCheckBox(tr("Use ei&genvalues"))) {
    speakers_->setObjectName("speakerSubset");
    positions_->setObjectName("positionSubset");
    eigenvalues_->setObjectName("eigenvalues");
    lowHz_->setToolTip(tr("Sound below this frequency is left as it is."));
    highHz_->setToolTip(tr("Sound above this frequency is left as it is."));
    speakers_->setToolTip(tr("A speaker that is left out stays silent."));
    positions_->setToolTip(tr("The filters are designed for these microphone positions alone."));

    auto* layout = new QHBoxLayout(this);
    layout->setContentsMargins(2, 0, 2, 0);
    const auto add = [layout](const QString& text, QWidget* control, int spaceAfter) {
        auto* label = new QLabel(text);
        label->setBuddy(control);
        layout->addWidget(label);
        layout->addWidget(control);
        layout->addSpacing(spaceAfter);
    };
    add(tr("&Band"), lowHz_, 0);
    add(tr("to"), highHz_, 18);
    add(tr("&Speakers"), speakers_, 18);
    add(tr("P&ositions"), positions_, 18);
    layout->addWidget(eigenvalues_);
    layout->addStretch();

    connect(lowHz_, &QDoubleSpinBox::valueChanged, this, &AnalysisControls::takeBand);
    connect(highHz_, &QDoubleSpinBox::valueChanged, this, &AnalysisControls::takeBand);
    connect(speakers_, &SubsetButton::chosenChanged, this, [this](const std::vector<int>& chosen) {
        changeSetting(session_, &DesignSettings::speakers, chosen, tr("Choose speakers"));
    });
    connect(positions_, &SubsetButton::chosenChanged, this, [this](const std::vector<int>& chosen) {
        changeSetting(session_, &DesignSettings::positions, chosen, tr("Choose positions"));
    });
    connect(eigenvalues_, &QCheckBox::clicked, this, [this](bool on) {
        changeSetting(session_, &DesignSettings::conditionKind,
                      on ? ConditionKind::Eigenvalues : ConditionKind::SingularValues,
                      tr("Change condition number"));
    });
    connect(&session, &Session::settingsChanged, this, &AnalysisControls::showSettings);
    connect(&session, &Session::measurementChanged, this, &AnalysisControls::showSettings);
    showSettings();
}

void AnalysisControls::showSettings() {
    const DesignSettings& settings = session_.settings();
    const Cabin cabin = session_.measurement() ? session_.measurement()->cabin : Cabin();
    setEnabled(session_.measurement());
    showNumber(*lowHz_, settings.band.lowHz);
    showNumber(*highHz_, settings.band.highHz);
    speakers_->setChoices(speakerChoices(cabin), settings.speakers);
    positions_->setChoices(positionChoices(cabin), settings.positions);

    const bool square = isSquare(cabin, settings);
    eigenvalues_->setChecked(settings.conditionKind == ConditionKind::Eigenvalues);
    eigenvalues_->setEnabled(square || eigenvalues_->isChecked());
    eigenvalues_->setToolTip(
        square ? tr("Plots the ratio of eigenvalues, as the original papers do, which unlike the "
                    "ratio of singular values depends on how the speakers are wired.")
               : tr("Eigenvalues need as many seats as speakers."));
}

void AnalysisControls::takeBand() {
    DesignSettings settings = session_.settings();
    const Band band = settings.band = {lowHz_->value(), highHz_->value()};
    const auto dropped =
        std::erase_if(settings.picksHz, [band](double hz) { return !band.contains(hz); });
    session_.setSettings(settings,
                         dropped > 0 ? tr("Change band and drop picks") : tr("Change band"));
}

} // namespace evenseat
