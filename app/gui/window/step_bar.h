#pragma once

#include <QWidget>

class QButtonGroup;
class QPushButton;

namespace evenseat {

class Callout;
struct Workspace;

/// The top of the window: a tab for each step, the mark of simulated data, and the way on.
class StepBar : public QWidget {
    Q_OBJECT

public:
    explicit StepBar(const Workspace& workspace);

    /// An index into steps(), or -1 for none.
    void setCurrent(int index);

signals:
    void currentChanged(int index);

private:
    void refresh();

    const Workspace& workspace_;
    QButtonGroup* tabs_;
    Callout* simulated_;
    QPushButton* next_;
};

} // namespace evenseat
