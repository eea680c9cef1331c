#include "app/gui/window/main_window.h"

#include "app/gui/import/import_dialog.h"
#include "app/gui/measure/measure_page.h"
#include "app/gui/start/start_page.h"
#include "app/gui/tunes/tune_menu.h"
#include "app/gui/widgets/buttons.h"
#include "app/gui/widgets/spoken_name.h"
#include "app/gui/widgets/tone.h"
#include "app/gui/window/application.h"
#include "app/gui/window/board_bar.h"
#include "app/gui/window/file_menu.h"
#include "app/gui/window/manual.h"
#include "app/gui/window/preferences.h"
#include "app/gui/window/step_bar.h"
#include "app/gui/window/steps.h"
#include "app/gui/window/theme.h"
#include "app/project/project.h"
#include "app/workflow/workspace.h"

#include <QActionGroup>
#include <QBoxLayout>
#include <QFileInfo>
#include <QKeyEvent>
#include <QMenuBar>
#include <QMessageBox>
#include <QPushButton>
#include <QScreen>

namespace evenseat {

namespace {

constexpr QSize preferredSize(1366, 768);
constexpr QMargins windowFrame(0, 32, 0, 0);
constexpr char geometryKey[] = "geometry";
constexpr char themeKey[] = "theme";

} // namespace

MainWindow::MainWindow(Workspace& workspace)
    : workspace_(workspace), fileMenu_(new FileMenu(workspace, this)),
      stepBar_(new StepBar(workspace)), theme_(new Theme(this)) {
    // First, since some fields are polished while their page is being built.
    QCoreApplication::instance()->installEventFilter(this);
    menuBar()->addMenu(fileMenu_);
    addEditMenu();
    (new TuneMenu(workspace.session, this))->addTo(*menuBar());
    addViewMenu();
    addHelpMenu();
    setAcceptDrops(true);

    auto* startPage = new StartPage(*fileMenu_);
    QWidgetList pages;
    for (const Step& step : steps())
        pages << step.newPage(workspace);
    pages << startPage;

    setCentralWidget(new QWidget);
    auto* column = new QVBoxLayout(centralWidget());
    column->setContentsMargins(0, 0, 0, 0);
    column->setSpacing(0);
    column->addWidget(stepBar_);
    column->addWidget(newMessageRow());
    // Not a QStackedWidget, which lays its hidden pages out again at every change of a label.
    for (QWidget* page : pages) {
        column->addWidget(page, 1);
        page->setVisible(page == pages.front());
    }
    column->addWidget(new BoardBar(workspace, fileMenu_->jobs()));

    connect(stepBar_, &StepBar::currentChanged, this, [pages](int index) {
        QWidget* chosen = pages.value(index, pages.back());
        for (QWidget* page : pages)
            if (page != chosen)
                page->hide();
        chosen->show();
    });
    connect(startPage, &StartPage::measureRequested, this, [this] { stepBar_->setCurrent(0); });
    connect(fileMenu_, &FileMenu::opened, this, [this] {
        const bool measured =
            workspace_.session.measurement() && !workspace_.measuring.isInterrupted();
        stepBar_->setCurrent(measured ? 1 : 0);
    });
    auto* measurePage = findChild<MeasurePage*>();
    connect(measurePage, &MeasurePage::openFolderRequested, this,
            [this] { fileMenu_->importFiles(); });
    connect(measurePage, &MeasurePage::openProjectRequested, fileMenu_, &FileMenu::askForProject);
    connect(&workspace.session, &Session::historyChanged, this, &MainWindow::showTitle);
    connect(&fileMenu_->autosave(), &Autosave::changed, this, &MainWindow::showTitle);
    if (auto* application = qobject_cast<Application*>(QCoreApplication::instance()))
        connect(application, &Application::failed, this, &MainWindow::showFailure,
                Qt::QueuedConnection);

    showTitle();
    resize(preferredSize.boundedTo(screen()->availableSize().shrunkBy(windowFrame)));
}

void MainWindow::open(const QString& path) {
    fileMenu_->open(path);
}

void MainWindow::openDemo() {
    fileMenu_->openDemo();
}

void MainWindow::start() {
    stepBar_->setCurrent(-1);
    fileMenu_->recover();
}

void MainWindow::mentionAbandonedWork() {
    if (Autosave::findAbandoned())
        emit fileMenu_->message(tr("Earlier work was left unsaved. To open it, choose Recover "
                                   "unsaved work in the File menu."),
                                Tone::Caution);
}

void MainWindow::restoreLook(const QString& theme) {
    const Preferences preferences;
    theme_->use(theme.isEmpty() ? preferences.value(themeKey).toString() : theme);
    restoreGeometry(preferences.value(geometryKey).toByteArray());
}

void MainWindow::closeEvent(QCloseEvent* event) {
    event->setAccepted(fileMenu_->mayDiscard());
    if (!event->isAccepted())
        return;
    fileMenu_->autosave().discard();
    Preferences().setValue(geometryKey, saveGeometry());
}

void MainWindow::dragEnterEvent(QDragEnterEvent* event) {
    // Never a move, after which a file manager would delete what was dropped.
    event->setDropAction(Qt::CopyAction);
    event->setAccepted(!draggedPaths(*event->mimeData()).empty());
}

void MainWindow::dropEvent(QDropEvent* event) {
    if (const QStringList paths = draggedPaths(*event->mimeData()); paths.size() == 1)
        open(paths.front());
    else
        fileMenu_->importFiles(paths);
    event->setDropAction(Qt::CopyAction);
    event->accept();
}

bool MainWindow::eventFilter(QObject* watched, QEvent* event) {
    if (event->type() == QEvent::Polish && watched->isWidgetType())
        nameAfterToolTip(*static_cast<QWidget*>(watched));
    // Not a shortcut, since Esc must silence the speakers even while a menu or dialog has the keys.
    if (event->type() == QEvent::KeyPress &&
        static_cast<QKeyEvent*>(event)->key() == Qt::Key_Escape) {
        workspace_.measuring.stop();
        workspace_.verifying.stop();
    }
    return false;
}

QWidget* MainWindow::newMessageRow() {
    auto* widget = new QWidget;
    auto* text = new Callout(Tone::Bad);
    text->setObjectName("fileMessage");
    auto* dismiss = newButton("dismiss", tr("Dismiss"), tr("Hide this message."));
    auto* row = new QHBoxLayout(widget);
    row->setContentsMargins(10, 8, 10, 0);
    row->addWidget(text, 1);
    row->addWidget(dismiss);
    widget->hide();
    connect(dismiss, &QPushButton::clicked, widget, &QWidget::hide);
    connect(fileMenu_, &FileMenu::message, widget, [widget, text](const QString& said, Tone tone) {
        text->setMessage(said, tone);
        widget->setVisible(!said.isEmpty());
    });
    return widget;
}

void MainWindow::addEditMenu() {
    Session* session = &workspace_.session;
    QMenu* menu = menuBar()->addMenu(tr("&Edit"));
    QAction* undo = menu->addAction(QString(), QKeySequence::Undo, session, &Session::undo);
    QAction* redo = menu->addAction(QString(), session, &Session::redo);
    redo->setShortcuts(QKeySequence::Redo);
    workspace_.watch(menu, [session, undo, redo] {
        const QString undone = session->undoText();
        const QString redone = session->redoText();
        undo->setEnabled(!undone.isEmpty());
        undo->setText(undone.isEmpty() ? tr("Nothing to undo") : tr("&Undo: %1").arg(undone));
        redo->setEnabled(!redone.isEmpty());
        redo->setText(redone.isEmpty() ? tr("Nothing to redo") : tr("&Redo: %1").arg(redone));
    });
}

void MainWindow::addViewMenu() {
    QMenu* menu = menuBar()->addMenu(tr("&View"));
    menu->addAction(tr("Start &page"), tr("Ctrl+Shift+H"), this,
                    [this] { stepBar_->setCurrent(-1); });
    menu->addAction(tr("&Full screen"), QKeySequence::FullScreen, this,
                    [this] { setWindowState(windowState() ^ Qt::WindowFullScreen); });
    menu->addSeparator();
    auto* themes = new QActionGroup(menu);
    for (const auto& [key, text] :
         {std::pair("system", tr("&System colours")), std::pair("light", tr("&Light")),
          std::pair("dark", tr("&Dark"))}) {
        const QString name = key;
        QAction* action = menu->addAction(text, this, [this, name] {
            theme_->use(name);
            Preferences().setValue(themeKey, name);
        });
        action->setObjectName("theme-" + name);
        action->setCheckable(true);
        themes->addAction(action);
        connect(menu, &QMenu::aboutToShow, this,
                [this, action, name] { action->setChecked(theme_->name() == name); });
    }
}

void MainWindow::addHelpMenu() {
    QMenu* menu = menuBar()->addMenu(tr("&Help"));
    menu->addAction(tr("&Steps and keys"), QKeySequence::HelpContents, this, &MainWindow::showHelp);
    addManualAction(*menu);
    menu->addSeparator();
    menu->addAction(tr("&About EvenSeat"), this, &MainWindow::showAbout)
        ->setMenuRole(QAction::AboutRole);
    menu->addAction(tr("About &Qt"), this, &QApplication::aboutQt)
        ->setMenuRole(QAction::AboutQtRole);
}

void MainWindow::showHelp() {
    QString rows;
    const auto add = [&rows](const QString& keys, const QString& text) {
        rows += QString("<tr><td><b>%1</b></td><td>%2</td></tr>")
                    .arg(QKeySequence(keys).toString(QKeySequence::NativeText).toHtmlEscaped(),
                         text.toHtmlEscaped());
    };
    int number = 0;
    for (const Step& step : steps())
        add(QString("Ctrl+%1").arg(++number), QCoreApplication::translate("Steps", step.purpose));
    add("Esc", tr("Silence a measurement at once."));
    add("Ctrl+Return", tr("Push the filters to the board."));
    add("Alt+1", tr("Switch to the first tune, and so on."));
    add("Del", tr("Remove the selected pick."));
    add("Ctrl+Z", tr("Undo any edit, a take too."));
    QMessageBox::information(
        this, tr("Steps and keys"),
        QString("<table cellspacing=6>%1</table><p>%2")
            .arg(rows, tr("Point at any control to learn what it does, or why it is disabled.")));
}

void MainWindow::showAbout() {
    QMessageBox::about(this, tr("About EvenSeat"),
                       tr("EvenSeat %1\n\nMeasures a car from every speaker to every seat, and "
                          "designs filters that even out the bass.\n\nBased in part on the work of "
                          "the Qwt project.")
                           .arg(QCoreApplication::applicationVersion()));
}

void MainWindow::showFailure(const QString& message) {
    qWarning("evenseat: %s", qUtf8Printable(message));
    fileMenu_->autosave().update();
    emit fileMenu_->message(tr("That could not be done, but your work is kept. %1").arg(message),
                            Tone::Bad);
    workspace_.measuring.stop();
    workspace_.verifying.stop();
}

void MainWindow::showTitle() {
    const Session& session = workspace_.session;
    QString name = session.path().isEmpty() ? tr("Untitled") : QFileInfo(session.path()).fileName();
    name.replace("[*]", "[*][*]");
    setWindowTitle((session.project().isSimulated() ? tr("%1[*] (simulated) – EvenSeat")
                                                    : tr("%1[*] – EvenSeat"))
                       .arg(name));
    setWindowModified(fileMenu_->autosave().hasUnsavedWork());
}

} // namespace evenseat
