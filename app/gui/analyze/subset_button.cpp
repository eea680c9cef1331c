#include "app/gui/analyze/subset_button.h"

#include "core/model/measurement.h"

#include <QGridLayout>
#include <QLabel>
#include <QMenu>
#include <QTreeWidget>
#include <QWidgetAction>

namespace evenseat {
namespace {

int numberOf(const QTreeWidgetItem* item) {
    return item->data(0, Qt::UserRole).toInt();
}

} // namespace

SubsetButton::SubsetButton(const QString& name, Empty empty, QWidget* parent)
    : QPushButton(parent), empty_(empty), list_(new QTreeWidget), hint_(new QLabel) {
    setAccessibleName(name);
    list_->setAccessibleName(name);
    list_->setHeaderHidden(true);
    list_->setRootIsDecorated(false);
    list_->setItemsExpandable(false);

    auto* panel = new QWidget;
    auto* all = new QPushButton(tr("All"));
    auto* none = new QPushButton(tr("None"));
    auto* layout = new QGridLayout(panel);
    layout->addWidget(list_, 0, 0, 1, 2);
    layout->addWidget(hint_, 1, 0, 1, 2);
    layout->addWidget(all, 2, 0);
    layout->addWidget(none, 2, 1);
    panel->setAttribute(Qt::WA_NoMousePropagation); // or a stray click would close the menu

    auto* popup = new QMenu(this);
    auto* action = new QWidgetAction(popup);
    action->setDefaultWidget(panel);
    popup->addAction(action);
    setMenu(popup);

    ticked_.setSingleShot(true);
    connect(&ticked_, &QTimer::timeout, this, &SubsetButton::applyTicks);
    connect(list_, &QTreeWidget::itemChanged, &ticked_, qOverload<>(&QTimer::start));
    connect(all, &QPushButton::clicked, this, [this] { tickAll(Qt::Checked); });
    connect(none, &QPushButton::clicked, this, [this] { tickAll(Qt::Unchecked); });
    connect(popup, &QMenu::aboutToShow, this, &SubsetButton::showChosen);
    showChosen();
}

std::vector<SubsetButton::Choice> SubsetButton::positionChoices(const Cabin& cabin) {
    std::vector<Choice> choices;
    for (const Position& position : cabin.positions) {
        const QString label = tr("Position %L1").arg(position.number);
        const QString seat = QString::fromStdString(cabin.seatLabel(position.seat));
        if (std::ranges::count(cabin.positions, position.seat, &Position::seat) > 1)
            choices.push_back({position.number, label, seat});
        else
            choices.push_back({position.number, tr("%1 (%2)").arg(label, seat)});
    }
    return choices;
}

void SubsetButton::setChoices(const std::vector<Choice>& choices, const std::vector<int>& chosen) {
    if (choices == choices_ && chosen == chosen_)
        return;
    chosen_ = chosen;
    if (std::exchange(choices_, choices) != choices) {
        const QSignalBlocker quiet(list_);
        list_->clear();
        QHash<QString, QTreeWidgetItem*> groups{{QString(), list_->invisibleRootItem()}};
        for (const Choice& choice : choices) {
            QTreeWidgetItem*& group = groups[choice.group];
            if (!group) {
                group = new QTreeWidgetItem(list_, {choice.group});
                group->setFlags(group->flags() | Qt::ItemIsAutoTristate);
            }
            (new QTreeWidgetItem(group, {choice.label}))->setData(0, Qt::UserRole, choice.number);
        }
        list_->expandAll();
    }
    showChosen();
}

void SubsetButton::showChosen() {
    const QSignalBlocker quiet(list_);
    for (QTreeWidgetItemIterator item(list_, QTreeWidgetItemIterator::NoChildren); *item; ++item) {
        const bool chosen = chosen_.empty() ? empty_ == Empty::All
                                            : std::ranges::count(chosen_, numberOf(*item)) > 0;
        (*item)->setCheckState(0, chosen ? Qt::Checked : Qt::Unchecked);
    }

    QStringList numbers;
    for (const int number : chosen_)
        numbers << locale().toString(number);
    for (const Choice& choice : choices_)
        if (chosen_ == std::vector{choice.number})
            numbers = {fontMetrics()
                           .elidedText(choice.label, Qt::ElideMiddle, 9 * fontMetrics().height())
                           .replace("&", "&&")};
    constexpr int mostListed = 4;
    setText(choices_.empty() || (chosen_.empty() && empty_ == Empty::None) ? tr("None")
            : chosen_.empty() ? tr("All %L1").arg(choices_.size())
            : numbers.size() <= mostListed
                ? numbers.join(", ")
                : tr("%L1 of %L2").arg(chosen_.size()).arg(choices_.size()));
    hint_->setText(tr("Each change applies at once."));
}

void SubsetButton::tickAll(Qt::CheckState state) {
    for (int i = 0; i < list_->topLevelItemCount(); ++i)
        list_->topLevelItem(i)->setCheckState(0, state);
}

void SubsetButton::applyTicks() {
    std::vector<int> numbers;
    for (QTreeWidgetItemIterator item(list_, QTreeWidgetItemIterator::NoChildren |
                                                 QTreeWidgetItemIterator::Checked);
         *item; ++item)
        numbers.push_back(numberOf(*item));
    if (numbers.empty() && empty_ == Empty::All) {
        hint_->setText(tr("Tick at least one."));
        return;
    }
    std::ranges::sort(numbers);
    if (numbers.size() == choices_.size() && empty_ == Empty::All)
        numbers.clear();
    const bool changed = std::exchange(chosen_, numbers) != numbers;
    showChosen();
    if (changed)
        emit chosenChanged(numbers);
}

} // namespace evenseat
