#pragma once

#include <QMenu>

class QMenuBar;

namespace evenseat {

class Session;

/// Adds, renames, removes, switches and compares the project's tunes.
class TuneMenu : public QMenu {
    Q_OBJECT

public:
    TuneMenu(Session& session, QWidget* window);

    /// Adds the menu, and buttons for the tunes at the bar's far end, where every step shows them.
    void addTo(QMenuBar& bar);

private:
    void addSwitch(int index);
    void showTunes();
    void askToAdd();
    void askToRename();

    Session& session_;
    QList<QAction*> switches_; ///< one for each tune that a project can have
    QAction* add_;
    QAction* rename_;
    QAction* remove_;
    QAction* compare_;
};

} // namespace evenseat
