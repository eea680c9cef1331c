#include "app/gui/widgets/spoken_name.h"

#include <QAccessible>
#include <QWidget>

namespace evenseat {

void nameAfterToolTip(QWidget& widget) {
    const bool field = widget.inherits("QComboBox") || widget.inherits("QAbstractSpinBox") ||
                       widget.inherits("QAbstractItemView");
    if (field && widget.accessibleName().isEmpty() &&
        QAccessible::queryAccessibleInterface(&widget)->relations(QAccessible::Label).isEmpty())
        widget.setAccessibleName(widget.toolTip());
}

} // namespace evenseat
