#pragma once

#include <QMenu>

namespace evenseat {

/// The steps in short, the keys, and what this program is.
class HelpMenu : public QMenu {
    Q_OBJECT

public:
    explicit HelpMenu(QWidget* window);

private:
    void showHelp();
    void showAbout();
};

} // namespace evenseat
