// An installer's whole job, through the real widgets.

#include "app/formats/project/project_file.h"
#include "app/project/tunes.h"
#include "app/project/verifications.h"
#include "core/playback/board_filters.h"
#include "dsp_target/link/board_link.h"
#include "measurement/device/simulated_device.h"
#include "plots/charts/condition_plot.h"
#include "tests/app/gui/window_driver.h"
#include "tests/support/checks.h"

#include <QAbstractButton>
#include <QAction>
#include <QApplication>
#include <QFileDialog>
#include <QLineEdit>
#include <QMessageBox>
#include <QTableWidget>
#include <QTemporaryDir>
#include <QTimer>

using namespace evenseat;
using namespace evenseat::test;

namespace {

constexpr int jobPatienceMs = 120000;
constexpr double lockedDelayMs = 2.5;

struct Installer : WindowDriver {
    void measureFromATemplate() {
        window.start();
        QVERIFY(click("measureStep") && choose("outputDevice", "Files"));
        QVERIFY(click("speakersStage") && choose("systemTemplate", "Front three-way"));
        QVERIFY(click("devicesStage"));
        QVERIFY(choose("outputDevice", QString::fromUtf8(threeWayDeviceName)) && settle());
        QVERIFY(click("seatsStage") && click("removeSeat") && click("removeSeat")); // the rear
        QVERIFY(click("takesStage") && click("startMeasuring") && settle());
        QVERIFY2(session.measurement(), qPrintable(text("measureError")));
        QCOMPARE(session.measurement()->cabin.speakers.size(), 7u);
        QVERIFY(session.design()->assessment.car);
    }

    void pickAndLock() {
        QVERIFY(click("next") && settle());
        auto* plot = find<ConditionPlot>("conditionPlot");
        const double peakHz = session.analysis()->curve().peaks.at(0).hz;
        QTest::mouseClick(plot->canvas(), Qt::LeftButton, {}, plot->canvasPoint(peakHz));
        QCOMPARE(session.settings().picksHz, std::vector{peakHz});

        QVERIFY(click("next"));
        auto* table = find<QTableWidget>("carChannels");
        int column = 0;
        while (!table->horizontalHeaderItem(column)->text().contains("ms"))
            QVERIFY(++column < table->columnCount());
        table->setCurrentCell(0, column);
        QTest::keyClick(table, Qt::Key_F2);
        auto* line = qobject_cast<QLineEdit*>(table->indexWidget(table->currentIndex()));
        QVERIFY(line);
        line->selectAll();
        QTest::keyClicks(line, QString::number(lockedDelayMs));
        QTest::keyClick(line, Qt::Key_Return);
        QTRY_COMPARE(table->item(0, column)->checkState(), Qt::Checked);
    }

    void makeTwoTunes() {
        find<QAction>("renameTune")->trigger();
        type("tuneName", "Everyone");
        QTRY_VERIFY(!window.findChild<QWidget*>("tuneNameDialog"));
        QVERIFY(click("addTune"));
        type("tuneName", "Driver");
        QVERIFY(click("driverOnly"));
    }

    /// The click comes while the tunes are still being designed.
    void pushBoth() {
        QVERIFY(click("pushStep") && click("startLocalBoard"));
        QTRY_VERIFY_WITH_TIMEOUT(workspace.board.state(), jobPatienceMs);
        QTimer agreeing;
        agreeing.callOnTimeout([] {
            if (auto* box = qobject_cast<QMessageBox*>(QApplication::activeModalWidget()))
                box->button(QMessageBox::Yes)->click();
        });
        agreeing.start(10);
        QVERIFY(click("pushAll"));
        QTRY_VERIFY_WITH_TIMEOUT(!workspace.pushingAll.isWaiting(), jobPatienceMs);
        QVERIFY(settle());
        QCOMPARE(text("pushAllError") + text("boardError"), "");
        screenshot("job-push");

        // The window may have the port for a moment.
        dsp::BoardStatus status;
        QTRY_COMPARE(errorFrom([&] { status = BoardLink(workspace.board.port()).status(); }), "");
        const std::vector<Tune> tunes = session.project().tunes();
        QCOMPARE(tunes.size(), 2u);
        for (const int preset : {0, 1}) {
            const Filters& filters = tunes[preset].filters.value();
            VERIFY_NEAR(filters.channels.at(0).delayMs, lockedDelayMs, 1e-9);
            QCOMPARE(status.presets[preset].digest,
                     dsp::digestOf(fitToBoard(filters, 48000).view()));
        }
        QVERIFY(status.presets[0].digest != status.presets[1].digest);
        QCOMPARE(status.presets[0].name.text(), "Simulated: Everyone");
        QCOMPARE(status.activePreset, 1);
    }

    void verifyAndSave(const QString& path) {
        QVERIFY(click("next") && click("startVerifying"));
        QTRY_VERIFY_WITH_TIMEOUT(!workspace.verifying.isVerifying(), jobPatienceMs);
        VERIFY_CONTAINS(text("verifyVerdict"), "The sound agrees");
        QTimer naming;
        naming.callOnTimeout([&] {
            if (auto* files = qobject_cast<QFileDialog*>(QApplication::activeModalWidget())) {
                files->findChild<QLineEdit*>("fileNameEdit")->setText(path);
                static_cast<QDialog*>(files)->accept();
            }
        });
        naming.start(10);
        window.activateWindow();
        QVERIFY(QTest::qWaitForWindowActive(&window));
        QTest::keySequence(&window, QKeySequence::Save);
        QCOMPARE(session.path(), path);
    }

    Session& session = workspace.session;
};

} // namespace

class WholeJobTest : public QObject {
    Q_OBJECT

private slots:
    void initTestCase() { QApplication::setStyle("Fusion"); }

    void fromATemplateToTwoTunesOnTheBoardAndAStoredVerification() {
        const QTemporaryDir folder;
        const QString path = folder.filePath("car.evenseat");
        Installer user;
        for (const auto step : {&Installer::measureFromATemplate, &Installer::pickAndLock,
                                &Installer::makeTwoTunes, &Installer::pushBoth}) {
            (user.*step)();
            QVERIFY(!QTest::currentTestFailed());
        }
        user.verifyAndSave(path);
        QVERIFY(!QTest::currentTestFailed());

        Installer later;
        later.window.open(path);
        QTRY_VERIFY_WITH_TIMEOUT(later.session.measurement(), jobPatienceMs);
        QVERIFY(later.settle() && later.click("verifyStep"));
        QVERIFY(later.session.project().tunes() == user.session.project().tunes());
        VERIFY_CONTAINS(later.text("verifyVerdict"), "The sound agrees");
        QVERIFY(later.click("tune1"));
        QVERIFY(later.session.currentFilters() && !later.workspace.verifying.stored());

        QVERIFY(later.click("compareTunes"));
        const auto* table = later.find<QTableWidget>("tuneTable");
        const int row = table->findItems("Verification", Qt::MatchExactly).at(0)->row();
        QCOMPARE(table->item(row, 1)->text(), "Not verified");
        QCOMPARE(table->item(row, 2)->text(), "Verified in simulation");
        QTRY_COMPARE_WITH_TIMEOUT(later.find<FrequencyPlot>("tunePlot")->curves().size(), 2u,
                                  jobPatienceMs);
        later.screenshot("job-comparison", "tuneComparison");
    }
};

EVENSEAT_TEST(WholeJobTest)
#include "whole_job_test.moc"
