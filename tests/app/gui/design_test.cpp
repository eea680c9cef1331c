#include "app/gui/design/goal_controls.h"
#include "core/design/design.h"
#include "core/room/simulated_cabin.h"
#include "plots/charts/car_plot.h"
#include "plots/charts/target_plot.h"
#include "tests/app/gui/window_driver.h"
#include "tests/support/checks.h"
#include "tests/support/file_bytes.h"

#include <QApplication>
#include <QComboBox>
#include <QDoubleSpinBox>
#include <QFileDialog>
#include <QInputDialog>
#include <QListWidget>
#include <QPlainTextEdit>
#include <QPushButton>
#include <QTabWidget>
#include <QTableWidget>
#include <QTemporaryDir>
#include <QTimer>
#include <QTreeWidget>

using namespace evenseat;
using namespace evenseat::test;

class DesignTest : public QObject {
    Q_OBJECT

private slots:
    void initTestCase() { QApplication::setStyle("Fusion"); }

    void aWholeCarShowsItsScoresChoicesAndChannels() {
        Project project{std::make_shared<const Measurement>(simulateCabin({2, 2, 1}, 48000)),
                        {.method = "shared", .range = DesignRange::Full},
                        Filters::silent(2, 2)};
        project.filters->paths = {{{.direct = 1}, {}}, {{}, {.direct = 1}}};
        project.filters->channels[1] = {.gainDb = -20, .highPass = Crossover{63}};
        project.filters->choices = {{"<b>Sure.</b>"}, {"Unsure.", true}};
        WindowDriver user;
        Session& session = user.workspace.session;
        session.open(project);
        QVERIFY(user.settle());
        QVERIFY(user.click("designStep"));
        const auto cell = [&](const char* table, int row, int column) {
            return user.find<QTableWidget>(table)->item(row, column)->text();
        };
        QVERIFY(user.find<CarPlot>("carPlot")->isVisible());
        QTRY_VERIFY_WITH_TIMEOUT(!user.find<CarPlot>("carPlot")->curves().empty(), 60000);
        QVERIFY(!user.find<QWidget>("carScoreTable")->isVisible());
        QVERIFY(user.click("allFigures"));
        QVERIFY(user.find<QWidget>("carScoreTable")->isVisible());
        VERIFY_CONTAINS(user.text("designVerdict"), "Doubtful");
        QCOMPARE(user.find<CarPlot>("carPlot")->curves().front().name.toStdString(),
                 project.measurement->cabin.speakerLabel(1));
        QCOMPARE(cell("carScoreTable", 1, 3),
                 QString("%1 dB").arg(session.design()->assessment.car->after.balanceDb.value(), 0,
                                      'f', 2));
        QCOMPARE(cell("carChannels", 1, 5), "-20.0");
        QCOMPARE(cell("carFilters", 0, 2), "63.0");
        QCOMPARE(user.find<QPlainTextEdit>("carChoices")->toPlainText(),
                 "DOUBTFUL: Unsure.\n\n<b>Sure.</b>");
        VERIFY_CONTAINS(user.text("designWarning"), "Left and right still differ");
        QCOMPARE(user.find<QPushButton>("focusSubset")->text(), "Driver");
        VERIFY_AT_MOST(user.window.minimumSizeHint().width(), 1366);

        QVERIFY(user.choose("range", "Bass"));
        user.type("bass-level", "4");
        QVERIFY(user.settle());
        for (const char* name : {"carPlot", "carScoreTable", "focusSubset"})
            QVERIFY(!user.find<QWidget>(name)->isVisible());
        QCOMPARE(session.design()->settings.bassLevelDb, 4);
        const auto plots = user.window.findChildren<TargetPlot*>();
        const TargetPlot* plot = *std::ranges::find_if(plots, &QWidget::isVisible);
        VERIFY_AT_LEAST(plot->targetPoint(250).y() - plot->targetPoint(40).y(), 10);
    }

    void theTargetIsChosenDrawnOrLoaded() {
        WindowDriver user;
        Session& session = user.workspace.session;
        const LevelCurve& target = session.settings().target;
        QVERIFY(user.openDemo());
        QVERIFY(user.click("designStep"));
        QVERIFY(user.choose("target", "Car"));
        QVERIFY(user.settle());
        QVERIFY(session.design()->settings.target == carBassShelf());

        const auto plots = user.window.findChildren<TargetPlot*>();
        TargetPlot* plot = *std::ranges::find_if(plots, &QWidget::isVisible);
        QWidget* canvas = plot->canvas();
        const QPoint start = plot->targetPoint(120).toPoint();
        QTest::mousePress(canvas, Qt::LeftButton, {}, start);
        for (const int dy : {5, 10, 15})
            QTest::mouseMove(canvas, start + QPoint(0, dy));
        VERIFY_NEAR(plot->targetPoint(target.hz.at(3)).y(), start.y() + 15, 1.5);
        QTest::mouseRelease(canvas, Qt::LeftButton, {}, start + QPoint(0, 15));
        VERIFY_AT_MOST(target.db.at(3), carBassShelf().db.at(3) - 0.5);
        session.undo();
        QVERIFY(target == carBassShelf());

        QTest::mouseDClick(canvas, Qt::LeftButton, {},
                           plot->targetPoint(200).toPoint() + QPoint(0, 20));
        QCOMPARE(target.hz.size(), carBassShelf().hz.size() + 1);
        VERIFY_NEAR(target.hz.at(5), 200, 2);
        QVERIFY(user.settle());
        user.screenshot("target");
        QTest::keyClick(canvas, Qt::Key_Delete);
        QVERIFY(target == carBassShelf());

        const QTemporaryDir folder;
        QFile file(folder.filePath("target.txt"));
        auto* goal = user.window.findChild<GoalControls*>();
        goal->loadTarget(file.fileName());
        VERIFY_CONTAINS(user.text("targetError"), "target.txt");
        QVERIFY(file.open(QIODevice::WriteOnly) && file.write("20 4\n200 0\n") > 0 && file.flush());
        goal->loadTarget(file.fileName());
        QCOMPARE(target.db, (std::vector{4.0, 0.0}));
        QCOMPARE(user.text("targetError"), QString());
    }

    void seatsAreWeighedCheckedAndGrouped() {
        WindowDriver user;
        Session& session = user.workspace.session;
        QVERIFY(user.openDemo());
        session.setMeasurement(session.project().measurement, "Import"); // with no plan
        QVERIFY(user.click("designStep"));
        QVERIFY(user.click("driverOnly"));
        QVERIFY(user.settle());
        QCOMPARE(session.design()->assessment.designed.seats.size(), 1u);
        QCOMPARE(session.design()->assessment.checked.value().seats.size(), 3u);
        QVERIFY(user.click("allFigures"));
        QVERIFY(user.find<QWidget>("checkScoreTable")->isVisible());
        QVERIFY(user.click("designExpertSettings"));
        user.screenshot("driver-only");

        QVERIFY(user.click("everyone"));
        user.type("seatWeight2", "3");
        QCOMPARE(session.settings().seatWeights, (std::map<int, double>{{2, 3}}));
        QVERIFY(user.choose("stereo", "Stereo"));
        QVERIFY(session.settings().stereo);
        session.undo();
        user.find<QWidget>("checkSubset")
            ->findChild<QTreeWidget*>()
            ->topLevelItem(3)
            ->setCheckState(0, Qt::Checked);
        QTRY_VERIFY(!session.settings().checkPositions.empty());
        QVERIFY(user.settle());
        QCOMPARE(session.analysis()->cabin().seats.size(), 3u);
        session.undo();

        QVERIFY(user.click("analyzeStep"));
        user.type("seatDifference", "9");
        QCOMPARE(session.settings().maxSeatDifferenceDb, 9.0);
        QVERIFY(user.settle());
        QVERIFY(user.click("suggestPicks"));
        QTRY_VERIFY_WITH_TIMEOUT(user.find<QWidget>("suggestPicks")->isEnabled(), 60000);
        QCOMPARE(session.settings().picksHz, session.analysis()->suggestedPicksHz());
        QVERIFY(user.settle());
        user.screenshot("suggested");

        QVERIFY(user.click("groupSeats"));
        auto* names = user.find<QTableWidget>("seatNames");
        for (int row = 0; row < names->rowCount(); ++row)
            names->item(row, 0)->setText(row == 0                       ? "Front"
                                         : row == names->rowCount() / 2 ? "Rear"
                                                                        : "");
        QVERIFY(user.click("applySeats"));
        QCOMPARE(session.measurement()->cabin.seats,
                 (std::vector<Seat>{{1, "Front"}, {2, "Rear"}}));
        QVERIFY(session.settings().seatWeights.empty());
        QVERIFY(user.settle());
        QVERIFY(session.currentFilters());
    }

    void aSpeakerHasSettingsOfItsOwn() {
        Measurement echoing{.cabin = numberedCabin(2, 1),
                            .responses = {{Samples(4800), Samples(4800)}}};
        for (Samples& response : echoing.responses.front()) {
            response[200] = 1;
            response[212] = 0.4F;
        }
        WindowDriver user;
        Session& session = user.workspace.session;
        session.open({.measurement = std::make_shared<const Measurement>(echoing)});
        QVERIFY(user.click("designStep"));
        QVERIFY(user.click("speakerSettings"));
        user.find<QListWidget>("speakerList")->setCurrentRow(1);
        QVERIFY(user.click("speakerHasBand"));
        user.type("speakerBandLow", "80");
        QVERIFY(user.click("speakerHasBoost"));
        user.type("speakerBoost", "2");
        QVERIFY(user.choose("speakerFeed", "Both"));
        const SpeakerSettings expected{Band{80, 300}, 2, Feed::Both};
        QVERIFY(session.settings().speakerSettings ==
                (std::map<int, SpeakerSettings>{{2, expected}}));

        const auto* methods = user.find<QComboBox>("driverMethod");
        QVERIFY(user.choose("driverMethod", methods->itemText(methods->findData("lms"))));
        const auto* convergence = user.find<FrequencyPlot>("convergencePlot");
        QVERIFY(user.settle());
        QVERIFY2(session.currentFilters(), qPrintable(session.designStatus().error));
        QTRY_VERIFY_WITH_TIMEOUT(!convergence->curves().empty(), 60000);
        QCOMPARE(user.find<FrequencyPlot>("driverPlot")->curves().size(), 2u);
        user.screenshot("speakers", "speakersDialog");
    }

    void aMethodIsChosenFromTheComparison() {
        WindowDriver user;
        QVERIFY(user.openDemo());
        QVERIFY(user.click("designStep"));
        QVERIFY(user.click("compareMethods"));
        QVERIFY(user.click("runComparison"));
        QCOMPARE(user.find<QPushButton>("runComparison")->text(), "Compare");
        QVERIFY(user.click("runComparison"));
        auto* table = user.find<QTableWidget>("comparisonTable");
        QTRY_COMPARE_WITH_TIMEOUT(table->rowCount(), int(designMethods().size()) + 1, 120000);
        user.screenshot("compare-best", "compareDialog");
        table->selectRow(0);
        QVERIFY(!user.click("useMethod")); // doing nothing is no method
        table->selectRow(2);
        user.screenshot("compare", "compareDialog");
        QVERIFY(user.click("useMethod"));
        QCOMPARE(user.workspace.session.settings().method, std::string(designMethods()[1].name));
    }

    void aProcessorIsLoadedFromAFile() {
        const QTemporaryDir folder;
        writeBytes(folder.filePath("dsp.json"), R"({"name": "My <b>amplifier", "eq_filters": 3})");
        WindowDriver user;
        user.workspace.session.open({.settings = {.method = "parametric"}});
        auto* box = user.find<QComboBox>("dsp");
        QTimer answering;
        answering.callOnTimeout([&] {
            if (auto* files = qobject_cast<QFileDialog*>(QApplication::activeModalWidget())) {
                files->selectFile(folder.filePath("dsp.json"));
                static_cast<QDialog*>(files)->accept();
            }
        });
        answering.start(10);
        box->setCurrentIndex(box->findText("Another, from a file…"));
        QCOMPARE(box->currentText(), "My <b>amplifier");
        QCOMPARE(user.find<QDoubleSpinBox>("eq-bands")->maximum(), 3);

        box->setCurrentIndex(box->findText("Helix"));
        QCOMPARE(user.workspace.session.settings().parametric.dsp, "helix");
        box->setCurrentIndex(box->findText("My <b>amplifier"));
        QCOMPARE(user.workspace.session.settings().parametric.dsp, "custom");
    }

    void aParametricDesignIsListedExportedAndPushed() {
        WindowDriver user;
        Session& session = user.workspace.session;
        QVERIFY(user.openDemo());
        QVERIFY(user.click("designStep"));
        QVERIFY(!user.choose("dsp", "Helix"));
        QVERIFY(user.choose("method", "Parametric"));
        QVERIFY(user.choose("dsp", "Helix"));
        user.type("eq-bands", "4");
        user.type("max-delay", "2");
        user.type("max-trim", "1");
        QVERIFY(session.settings().parametric == (ParametricSettings{"helix", 4, 2, 1, true}));
        QVERIFY(user.settle());
        user.screenshot("parametric");

        QVERIFY(user.click("pushStep"));
        QVERIFY(!user.click("push"));
        VERIFY_CONTAINS(user.text("pushReason"), "Connect a board");
        const Channel first = session.currentFilters()->enteredChannel(1);
        QCOMPARE(user.find<QTableWidget>("sheetChannels")->item(0, 2)->text().toDouble(),
                 first.gainDb);
        QCOMPARE(user.find<QTableWidget>("sheetBands")->item(0, 2)->text().toDouble(),
                 first.eq.at(0).hz);

        const QTemporaryDir folder;
        QString offeredRate;
        QTimer answering;
        answering.callOnTimeout([&] {
            auto* dialog = qobject_cast<QDialog*>(QApplication::activeModalWidget());
            if (auto* files = qobject_cast<QFileDialog*>(dialog))
                files->setDirectory(folder.path());
            if (auto* rate = qobject_cast<QInputDialog*>(dialog)) {
                offeredRate = rate->textValue();
                rate->setTextValue("192 kHz");
            }
            if (dialog)
                dialog->accept();
        });
        answering.start(10);
        QVERIFY(user.click("sheet-minidsp"));
        QCOMPARE(offeredRate, "96 kHz");
        QVERIFY(QFile::exists(folder.filePath("minidsp_192000Hz_s4.txt")));
        QVERIFY(user.click("sheet-helix"));
        VERIFY_CONTAINS(user.text("sheetOutcome"), "PC-Tool");
        VERIFY_CONTAINS(user.text("sheetOutcome"), "Headroom: ");
        QVERIFY(QFile::exists(folder.filePath("helix_s4.txt")));
        user.screenshot("sheet");
        VERIFY_AT_MOST(user.window.minimumSizeHint().width(), 1366);

        user.find<QTabWidget>("pushPages")->setCurrentIndex(0);
        QVERIFY(user.click("startLocalBoard") && user.settle());
        QVERIFY(user.click("push") && user.settle());
        QVERIFY(user.workspace.board.holds(*session.currentFilters()));
        user.find<QTabWidget>("pushPages")->setCurrentIndex(1);

        session.setSettings({}, "Back to FIR");
        QVERIFY(user.settle());
        QVERIFY(user.find<QWidget>("startLocalBoard")->isVisible());
    }
};

EVENSEAT_TEST(DesignTest)
#include "design_test.moc"
