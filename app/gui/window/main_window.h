#pragma once

#include <QMainWindow>

namespace evenseat {

class FileMenu;
struct Workspace;

/// The steps above, the page of one of them, and the board's bar below.
class MainWindow : public QMainWindow {
    Q_OBJECT

public:
    /// The workspace must outlive the window.
    explicit MainWindow(Workspace& workspace);

    /// A project or a folder of responses, read in the background.
    void open(const QString& path);
    void openDemo();

protected:
    void closeEvent(QCloseEvent* event) override;
    bool eventFilter(QObject* watched, QEvent* event) override;

private:
    QWidget* newMessageRow();
    void addEditMenu();
    void showTitle();

    Workspace& workspace_;
    FileMenu* fileMenu_;
};

} // namespace evenseat
