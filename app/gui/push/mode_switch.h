#pragma once

#include <QWidget>

namespace evenseat {

struct Workspace;

/// Enable, Bypass and Mute. The one that is down is the mode that the board last reported.
class ModeSwitch : public QWidget {
    Q_OBJECT

public:
    explicit ModeSwitch(Workspace& workspace);
};

} // namespace evenseat
