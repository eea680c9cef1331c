#pragma once

#include "plots/charts/tuning_plot.h"
#include "tests/app/gui/window_driver.h"

#include <QLineEdit>
#include <QTableWidget>
#include <QTest>

namespace evenseat::test {

enum TuningColumn { Name, Solo, Mute, HighPass, LowPass, Gain, DelayMs, DelayCm, Polarity, Bands };

/// A user at the Design page.
struct Tuner : WindowDriver {
    [[nodiscard]] bool open(const Project& project) {
        session.open(project);
        return settle() && click("designStep") &&
               QTest::qWaitFor([this] { return !plot->curves().empty(); }, 60000);
    }

    /// On its tick or padlock.
    void clickCell(int speaker, TuningColumn column) const {
        table->scrollToItem(table->item(speaker - 1, column));
        const QRect cell = table->visualItemRect(table->item(speaker - 1, column));
        QTest::mouseClick(table->viewport(), Qt::LeftButton, {},
                          {cell.left() + 9, cell.center().y()});
    }

    static void typeCell(QTableWidget* into, int row, int column, const QString& text) {
        into->setCurrentCell(row, column);
        QTest::keyClick(into, Qt::Key_F2);
        auto* line = qobject_cast<QLineEdit*>(into->indexWidget(into->currentIndex()));
        QVERIFY(line);
        line->selectAll();
        QTest::keyClicks(line, text);
        QTest::keyClick(line, Qt::Key_Return);
        QCoreApplication::processEvents();
    }

    double sumDb(double hz) const {
        return LevelCurve{plot->curves().back().hz, plot->curves().back().values}.dbAt(hz);
    }

    FixedChannel locked(int speaker) const { return session.settings().settingsOf(speaker).fixed; }

    Session& session = workspace.session;
    TuningPlot* plot = find<TuningPlot>("carPlot");
    QTableWidget* table = find<QTableWidget>("carChannels");
};

} // namespace evenseat::test
