#include "tests/app/gui/layout_faults.h"

#include <QAbstractButton>
#include <QLabel>
#include <QLayout>
#include <QScrollArea>
#include <QScrollBar>

namespace evenseat::test {
namespace {

constexpr QSize laptopRoom{1366, 700};

QString describe(const QWidget& widget) {
    return QString("%1 %2 \"%3\"")
        .arg(widget.metaObject()->className(), widget.objectName(),
             widget.property("text").toString().left(40));
}

bool hidesItsText(const QWidget& widget) {
    if (const auto* label = qobject_cast<const QLabel*>(&widget)) {
        if (label->text().isEmpty())
            return false;
        return label->wordWrap() ? label->heightForWidth(label->width()) > label->height()
                                 : label->minimumSizeHint().width() > label->width();
    }
    if (const auto* button = qobject_cast<const QAbstractButton*>(&widget))
        return button->fontMetrics().size(Qt::TextShowMnemonic, button->text()).width() >
               button->width();
    const auto* area = qobject_cast<const QScrollArea*>(&widget);
    return area && area->horizontalScrollBar()->maximum() > 0;
}

void addLaidOut(const QLayout& layout, QWidgetList& widgets) {
    for (int index = 0; index < layout.count(); ++index) {
        QLayoutItem* item = layout.itemAt(index);
        if (item->layout())
            addLaidOut(*item->layout(), widgets);
        else if (item->widget() && item->widget()->isVisible() && !item->widget()->size().isEmpty())
            widgets << item->widget();
    }
}

QStringList misplacedChildren(const QWidget& parent) {
    QWidgetList children;
    if (parent.layout())
        addLaidOut(*parent.layout(), children);
    QStringList faults;
    while (!children.isEmpty()) {
        const QWidget* child = children.takeLast();
        if (!parent.rect().contains(child->geometry()))
            faults << describe(*child) + " sticks out";
        for (const QWidget* other : children)
            if (child->geometry().intersects(other->geometry()))
                faults << describe(*child) + " overlaps " + describe(*other);
    }
    return faults;
}

} // namespace

QStringList layoutFaults(const QWidget& window) {
    QStringList faults = misplacedChildren(window);
    if (const QSize needed = window.size().expandedTo(window.minimumSizeHint());
        needed.boundedTo(laptopRoom) != needed)
        faults << QString("the window needs %1x%2").arg(needed.width()).arg(needed.height());
    for (const QWidget* widget : window.findChildren<QWidget*>()) {
        if (!widget->isVisible() || widget->window() != &window)
            continue;
        faults << misplacedChildren(*widget);
        if (hidesItsText(*widget))
            faults << describe(*widget) + " is cut off";
    }
    return faults;
}

} // namespace evenseat::test
