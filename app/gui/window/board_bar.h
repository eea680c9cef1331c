#pragma once

#include <QWidget>

class QPushButton;

namespace evenseat {

class ToneLabel;
struct Workspace;

/// The foot of the window: what the board is doing, its modes, and Push.
class BoardBar : public QWidget {
    Q_OBJECT

public:
    /// `middle` gets the room between the status and the buttons.
    BoardBar(Workspace& workspace, QWidget* middle);

private:
    void refresh();
    void showStatus();

    Workspace& workspace_;
    ToneLabel* status_;
    ToneLabel* reason_;
    QPushButton* push_;
};

} // namespace evenseat
