#include "app/gui/results/editing.h"

namespace evenseat {

QDoubleSpinBox* numberBox(const QString& objectName, const QString& accessibleName,
                          const QString& unit, double lowest, double highest, double step) {
    auto* box = new QDoubleSpinBox;
    box->setObjectName(objectName);
    box->setAccessibleName(accessibleName);
    box->setSuffix(unit);
    box->setDecimals(1);
    box->setRange(lowest, highest);
    box->setSingleStep(step);
    box->setKeyboardTracking(false);
    return box;
}

void showNumber(QDoubleSpinBox& box, double value) {
    const QSignalBlocker quiet(box);
    if (box.value() != value)
        box.setValue(value);
}

} // namespace evenseat
