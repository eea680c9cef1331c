#pragma once

#include <QObject>

namespace evenseat {

struct Workspace;

/// Sends each edit to the board as it is made.
class LiveControl : public QObject {
    Q_OBJECT

public:
    explicit LiveControl(Workspace& workspace) : workspace_(workspace) {}

signals:
    void changed();

private:
    Workspace& workspace_;
};

} // namespace evenseat
