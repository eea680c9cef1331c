#pragma once

class QMenu;

namespace evenseat {

/// Adds an action that opens the manual, if one is installed with this program.
void addManualAction(QMenu& menu);

} // namespace evenseat
