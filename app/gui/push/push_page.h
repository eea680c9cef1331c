#pragma once

#include <QWidget>

class QComboBox;
class QPushButton;

namespace evenseat {

class Callout;
class FactList;
struct Workspace;

/// Step 4: the connection, the filters to send, and what the board has.
class PushPage : public QWidget {
    Q_OBJECT

public:
    explicit PushPage(Workspace& workspace);

private:
    void showFilters();
    void showBoard();
    void choosePreset(int row);
    void showPresets();
    void showCheck();
    void showVerdict();

    Workspace& workspace_;
    FactList* filterFacts_;
    FactList* boardFacts_;
    Callout* simulated_;
    Callout* concerns_;
    Callout* fault_;
    Callout* verdict_;
    QPushButton* push_;
    QComboBox* pushPreset_;
    QPushButton* check_;
    Callout* checkVerdict_;
};

/// Pushes the current filters. If there is a warning about them, it asks first.
void confirmAndPush(Workspace& workspace, QWidget* parent);

} // namespace evenseat
