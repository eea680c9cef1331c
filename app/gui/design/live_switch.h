#pragma once

class QWidget;

namespace evenseat {

struct Workspace;

/// The Live button. Unless the board holds the design, switching it on makes the usual push.
QWidget* newLiveSwitch(Workspace& workspace);

/// Says why an edit was not sent, or why Live switched itself off.
QWidget* newLiveNotice(Workspace& workspace);

} // namespace evenseat
