#include "app/gui/measure/speaker_fields.h"

#include "app/gui/measure/stage.h"

#include <QComboBox>
#include <QGridLayout>
#include <QHBoxLayout>
#include <QLabel>
#include <QLineEdit>
#include <QSpinBox>

namespace evenseat {
namespace {

/// In a menu whose first item is "none", and whose others are in the order of the enum.
template <typename Enum>
std::optional<Enum> chosenIn(const QComboBox& menu) {
    return menu.currentIndex() > 0 ? std::optional(Enum(menu.currentIndex() - 1)) : std::nullopt;
}

} // namespace

QStringList SpeakerFields::roleTitles() {
    return {tr("No role"),  tr("Subwoofer"), tr("Woofer"),
            tr("Midrange"), tr("Tweeter"),   tr("Full-range")};
}

QStringList SpeakerFields::sideTitles() {
    return {tr("No side"), tr("Left"), tr("Right"), tr("Centre")};
}

SpeakerFields::SpeakerFields(const QString& suffix, Moment moment)
    : name_(newNameField("speakerName" + suffix, tr("Name"))),
      role_(newChoice("speakerRole" + suffix, tr("The role, which suggests a safe band."))),
      side_(newChoice("speakerSide" + suffix, tr("The side, which decides the input it plays."))),
      group_(newNameField("speakerGroup" + suffix, tr("Group"))),
      lowHz_(newCount("speakerLow" + suffix, tr("The lowest frequency of its safe band."),
                      int(fullRange.lowHz), int(fullRange.highHz) - 1)),
      highHz_(newCount("speakerHigh" + suffix, tr("The highest frequency of its safe band."),
                       int(fullRange.lowHz), int(fullRange.highHz))) {
    name_->setMinimumWidth(fontMetrics().horizontalAdvance("Front right midrange   "));
    role_->addItems(roleTitles());
    side_->addItems(sideTitles());
    group_->setPlaceholderText(tr("none"));
    group_->setToolTip(tr("The group: front, rear, or a name of your own."));
    lowHz_->setPrefix(tr("Safe from "));
    lowHz_->setSpecialValueText(tr("No lower limit"));
    highHz_->setPrefix(tr("to "));
    lowHz_->setSuffix(tr(" Hz"));
    highHz_->setSuffix(tr(" Hz"));
    auto* grid = new QGridLayout(this);
    grid->setContentsMargins(0, 0, 0, 0);
    auto* group = new QWidget;
    auto* groupRow = new QHBoxLayout(group);
    groupRow->setContentsMargins({});
    groupRow->addWidget(new QLabel(tr("Group")));
    groupRow->addWidget(group_);
    group->setSizePolicy(QSizePolicy::Ignored, QSizePolicy::Fixed); // as wide as the field below
    int cell = 0;
    for (QWidget* field : QWidgetList{name_, side_, group, role_, lowHz_, highHz_}) {
        grid->addWidget(field, cell / 3, cell % 3);
        grid->setColumnStretch(cell++ % 3, 1);
    }

    const auto onEdit = [this, moment](auto* field, auto signal, auto change) {
        connect(field, signal, this, [this, moment, change] {
            Speaker changed = speaker_;
            change(changed);
            if (moment == Moment::BeforeMeasuring && changed.role != speaker_.role)
                changed.protectForMeasuring();
            const bool differs = changed != speaker_;
            setSpeaker(changed);
            if (differs)
                emit edited();
        });
    };
    onEdit(name_, &QLineEdit::editingFinished, [this](Speaker& own) {
        if (name_->isModified())
            own.rename(name_->text().toStdString());
    });
    onEdit(role_, &QComboBox::activated,
           [this](Speaker& own) { own.setRole(chosenIn<Role>(*role_)); });
    onEdit(side_, &QComboBox::activated,
           [this](Speaker& own) { own.side = chosenIn<Side>(*side_); });
    onEdit(group_, &QLineEdit::editingFinished, [this](Speaker& own) {
        if (group_->isModified())
            own.group = group_->text().trimmed().toStdString();
    });
    // The band cannot become empty, and its lower end, which protects the speaker, always wins.
    onEdit(lowHz_, &QSpinBox::valueChanged, [this](Speaker& own) {
        own.safeBand.lowHz = lowHz_->value();
        if (own.safeBand.highHz <= own.safeBand.lowHz)
            own.safeBand.highHz = fullRange.highHz;
    });
    onEdit(highHz_, &QSpinBox::valueChanged, [this](Speaker& own) {
        if (highHz_->value() > own.safeBand.lowHz)
            own.safeBand.highHz = highHz_->value();
    });
}

void SpeakerFields::setSpeaker(const Speaker& speaker) {
    speaker_ = speaker;
    name_->setPlaceholderText(tr("Speaker %1").arg(speaker.number));
    showName(*name_, speaker.name);
    showName(*group_, speaker.group);
    role_->setCurrentIndex(speaker.role ? int(*speaker.role) + 1 : 0);
    side_->setCurrentIndex(speaker.side ? int(*speaker.side) + 1 : 0);
    showCount(*lowHz_, qRound(speaker.safeBand.lowHz));
    showCount(*highHz_, qRound(speaker.safeBand.highHz));
}

} // namespace evenseat
