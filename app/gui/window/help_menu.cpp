#include "app/gui/window/help_menu.h"

#include "app/gui/window/steps.h"

#include <QApplication>
#include <QMessageBox>

namespace evenseat {

HelpMenu::HelpMenu(QWidget* window) : QMenu(tr("&Help"), window) {
    addAction(tr("&Steps and keys"), QKeySequence::HelpContents, this, &HelpMenu::showHelp);
    addSeparator();
    addAction(tr("&About EvenSeat"), this, &HelpMenu::showAbout)->setMenuRole(QAction::AboutRole);
    addAction(tr("About &Qt"), this, &QApplication::aboutQt)->setMenuRole(QAction::AboutQtRole);
}

void HelpMenu::showHelp() {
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
    add("Del", tr("Remove the selected pick."));
    add("Ctrl+Z", tr("Undo any edit, a take too."));
    QMessageBox::information(
        parentWidget(), tr("Steps and keys"),
        QString("<table cellspacing=6>%1</table><p>%2")
            .arg(rows, tr("Point at any control to learn what it does, or why it is disabled.")));
}

void HelpMenu::showAbout() {
    QMessageBox::about(parentWidget(), tr("About EvenSeat"),
                       tr("EvenSeat %1\n\nMeasures a car from every speaker to every seat, and "
                          "designs filters that even out the bass.\n\nBased in part on the work of "
                          "the Qwt project.")
                           .arg(QCoreApplication::applicationVersion()));
}

} // namespace evenseat
