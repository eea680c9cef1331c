#pragma once

class QWidget;

namespace evenseat {

/// A line "Expert settings" that unfolds `fields` below it. `name` is its button's object name.
QWidget* newExpertFold(const char* name, QWidget* fields);

} // namespace evenseat
