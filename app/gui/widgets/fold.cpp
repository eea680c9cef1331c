#include "app/gui/widgets/fold.h"

#include <QBoxLayout>
#include <QCoreApplication>
#include <QToolButton>

namespace evenseat {

QWidget* newExpertFold(const char* name, QWidget* fields) {
    auto* fold = new QToolButton;
    fold->setObjectName(name);
    fold->setText(QCoreApplication::translate("Fold", "Expert settings"));
    fold->setToolButtonStyle(Qt::ToolButtonTextBesideIcon);
    fold->setArrowType(Qt::RightArrow);
    fold->setAutoRaise(true);
    auto* whole = new QWidget;
    auto* column = new QVBoxLayout(whole);
    column->setContentsMargins({});
    column->addWidget(fold);
    column->addWidget(fields);
    fields->hide();
    QObject::connect(fold, &QToolButton::clicked, whole, [fold, fields] {
        fields->setVisible(fields->isHidden());
        fold->setArrowType(fields->isHidden() ? Qt::RightArrow : Qt::DownArrow);
    });
    return whole;
}

} // namespace evenseat
