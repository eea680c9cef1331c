#pragma once

#include <QWidget>

namespace evenseat {

struct Workspace;

/// A button for each of the board's presets. The one that is down is playing; another plays when
/// pressed.
class PresetList : public QWidget {
    Q_OBJECT

public:
    explicit PresetList(Workspace& workspace);

    /// Its number, and the name of what it holds. Presets count from 0.
    static QString label(const Workspace& workspace, int preset);
};

} // namespace evenseat
