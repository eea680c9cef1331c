#pragma once

#include <QStringList>

class QWidget;

namespace evenseat::test {

/// Names all that is cut off or overlapping in a window as it is shown now, and says so if the
/// window needs more than a 1366x768 screen leaves it.
QStringList layoutFaults(const QWidget& window);

} // namespace evenseat::test
