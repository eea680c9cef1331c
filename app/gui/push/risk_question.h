#pragma once

class QString;
class QWidget;

namespace evenseat {

/// Shows `risk` as plain text. Cancel is the default, and `yes` labels the other button.
bool userAccepts(QWidget* parent, const QString& title, const QString& risk, const QString& yes);

} // namespace evenseat
