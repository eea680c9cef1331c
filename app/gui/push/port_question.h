#pragma once

#include <QCoreApplication>
#include <QStringList>

class QWidget;

namespace evenseat {

struct PortQuestion {
    Q_DECLARE_TR_FUNCTIONS(PortQuestion)

public:
    /// Lists the serial ports and `typedPort`, none ticked, and returns those that the user ticks.
    static QStringList ask(const QString& typedPort, QWidget* parent);
};

} // namespace evenseat
