#include "app/gui/window/main_window.h"

#include "app/formats/project.h"
#include "app/gui/measure/measure_page.h"
#include "app/gui/widgets/buttons.h"
#include "app/gui/widgets/tone_label.h"
#include "app/gui/window/board_bar.h"
#include "app/gui/window/file_menu.h"
#include "app/gui/window/step_bar.h"
#include "app/gui/window/steps.h"
#include "app/gui/window/work_indicator.h"
#include "app/workflow/workspace.h"

#include <QBoxLayout>
#include <QFileInfo>
#include <QKeyEvent>
#include <QMenuBar>
#include <QPushButton>
#include <QScreen>
#include <QStackedWidget>

namespace evenseat {

namespace {
constexpr QSize preferredSize(1366, 768);
constexpr QMargins windowFrame(0, 32, 0, 0);
} // namespace

MainWindow::MainWindow(Workspace& workspace)
    : workspace_(workspace), fileMenu_(new FileMenu(workspace, this)) {
    menuBar()->addMenu(fileMenu_);
    addEditMenu();

    auto* stepBar = new StepBar(workspace);
    auto* pages = new QStackedWidget;
    for (const Step& step : steps())
        pages->addWidget(step.newPage(workspace));

    setCentralWidget(new QWidget);
    auto* column = new QVBoxLayout(centralWidget());
    column->setContentsMargins(0, 0, 0, 0);
    column->setSpacing(0);
    column->addWidget(stepBar);
    column->addWidget(newMessageRow());
    column->addWidget(pages, 1);
    column->addWidget(new BoardBar(workspace, new WorkIndicator(workspace, fileMenu_->jobs())));

    connect(stepBar, &StepBar::currentChanged, pages, &QStackedWidget::setCurrentIndex);
    connect(fileMenu_, &FileMenu::opened, stepBar, [this, stepBar] {
        const bool measured =
            workspace_.session.measurement() && !workspace_.measuring.isInterrupted();
        stepBar->setCurrent(measured ? 1 : 0);
    });
    auto* measurePage = findChild<MeasurePage*>();
    connect(measurePage, &MeasurePage::openFolderRequested, fileMenu_, &FileMenu::askForFolder);
    connect(measurePage, &MeasurePage::openProjectRequested, fileMenu_, &FileMenu::askForProject);
    connect(&workspace.session, &Session::historyChanged, this, &MainWindow::showTitle);
    QCoreApplication::instance()->installEventFilter(this);

    showTitle();
    resize(preferredSize.boundedTo(screen()->availableSize().shrunkBy(windowFrame)));
}

void MainWindow::open(const QString& path) {
    fileMenu_->open(path);
}

void MainWindow::openDemo() {
    fileMenu_->openDemo();
}

void MainWindow::closeEvent(QCloseEvent* event) {
    event->setAccepted(fileMenu_->mayDiscard());
}

bool MainWindow::eventFilter(QObject*, QEvent* event) {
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

void MainWindow::showTitle() {
    const Session& session = workspace_.session;
    QString name = session.path().isEmpty() ? tr("Untitled") : QFileInfo(session.path()).fileName();
    name.replace("[*]", "[*][*]");
    setWindowTitle((session.project().isSimulated() ? tr("%1[*] (simulated) – EvenSeat")
                                                    : tr("%1[*] – EvenSeat"))
                       .arg(name));
    setWindowModified(session.isModified());
}

} // namespace evenseat
