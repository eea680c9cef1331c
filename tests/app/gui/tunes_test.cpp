#include "app/project/tunes.h"
#include "core/room/simulated_cabin.h"
#include "plots/base/frequency_plot.h"
#include "tests/app/gui/window_driver.h"
#include "tests/support/checks.h"

#include <QAbstractButton>
#include <QAction>
#include <QApplication>
#include <QMessageBox>
#include <QTableWidget>

using namespace evenseat;
using namespace evenseat::test;

namespace {

/// One perfect speaker, and two tunes that only turn it down: Loud by nothing, and Quiet by half.
Project loudAndQuiet() {
    Measurement measurement{.cabin = numberedCabin(2, 2), .rateHz = 3000, .responses = {}};
    measurement.responses.assign(2, {Samples(400), Samples(400)});
    for (auto& row : measurement.responses)
        row[0][30] = row[1][30] = 1;
    Project project{std::make_shared<const Measurement>(measurement),
                    {.method = "shared"},
                    Filters::silent(2, 2)};
    project.filters->paths[0][0].direct = 1;
    renameTune(project, "Loud");
    addTune(project, "Quiet");
    project.filters->gain = 0.5;
    return project;
}

[[nodiscard]] bool addByButton(WindowDriver& user, const QString& name) {
    if (!user.click("addTune"))
        return false;
    user.type("tuneName", name);
    return QTest::qWaitFor([&] { return !user.window.findChild<QWidget*>("tuneNameDialog"); });
}

QString standing(const WindowDriver& user, int row) {
    return user.find<QTableWidget>("tunePresets")->item(row, 2)->text();
}

} // namespace

class TunesTest : public QObject {
    Q_OBJECT

private slots:
    void initTestCase() { QApplication::setStyle("Fusion"); }

    void tunesAreAddedNamedSwitchedAndRemoved() {
        WindowDriver user;
        Session& session = user.workspace.session;
        QVERIFY(!user.click("addTune"));
        session.open({loudAndQuiet().measurement, {.method = "shared"}});
        QVERIFY(user.settle() && user.click("pushStep"));
        for (const char* name : {"tune1", "compareTunes", "pushAll"})
            QVERIFY(!user.find<QWidget>(name)->isVisible());

        QVERIFY(user.click("addTune"));
        user.type("tuneName", "tune 1");
        VERIFY_CONTAINS(user.text("tuneNameRefusal"), "Choose another name");
        user.screenshot("tunes-name", "tuneNameDialog");
        user.type("tuneName", " <b>R&B ");
        QTRY_VERIFY(!user.window.findChild<QWidget*>("tuneNameDialog"));
        QCOMPARE(session.currentTune().name, "<b>R&B");
        QCOMPARE(user.find<QAbstractButton>("tune2")->text(), "<b>R&&B");
        QVERIFY(addByButton(user, QString(maxTuneNameLength, 'W')));
        QVERIFY(addByButton(user, QString(maxTuneNameLength, 'M')));
        QVERIFY(!user.click("addTune"));
        QVERIFY(!session.isWorking());
        VERIFY_AT_MOST(user.window.minimumSizeHint().width(), 1366);
        VERIFY_AT_MOST(user.window.minimumSizeHint().height(), 700);

        QVERIFY(user.click("tune2") && user.choose("pushPreset", "To preset 4"));
        QCOMPARE(session.tunes().at(1).label.preset, 3);
        QCOMPARE(session.tunes().at(3).label.preset, 1);
        user.screenshot("tunes-four");
        user.find<QAction>("removeTune")->trigger();
        QCOMPARE(session.tunes().size(), 3u);
        QVERIFY(user.find<QAbstractButton>("tune1")->isChecked());
        session.undo();
        QCOMPARE(session.currentTune().name, "<b>R&B");
        QVERIFY(user.find<QAbstractButton>("tune2")->isChecked());
    }

    void theComparisonShowsWhichTuneIsLouder() {
        WindowDriver user;
        user.workspace.session.open(loudAndQuiet());
        QVERIFY(user.settle() && user.click("compareTunes"));
        const auto& curves = user.find<FrequencyPlot>("tunePlot")->curves();
        QTRY_COMPARE_WITH_TIMEOUT(curves.size(), 2u, 60000);
        QCOMPARE(curves[1].name, "Quiet");
        for (std::size_t point = 0; point < curves[0].hz.size(); ++point)
            VERIFY_NEAR(curves[0].values[point] - curves[1].values[point], 6.02, 0.01);
    }

    void aTuneWithoutTheOthersCrossoversIsPushedOnlyAfterAQuestion() {
        Project project = loudAndQuiet();
        project.filters->channels[0].highPass = Crossover{30};
        WindowDriver user;
        Session& session = user.workspace.session;
        session.open(project);
        QVERIFY(user.settle() && user.click("pushStep") && !user.click("pushAll"));
        QVERIFY(user.click("startLocalBoard") && user.settle());
        user.answerNextQuestion(QMessageBox::Cancel);
        QVERIFY(user.click("pushAll") && user.settle());
        QCOMPARE(standing(user, 0), "No, preset is empty");
        user.answerNextQuestion(QMessageBox::Yes);
        QVERIFY(user.click("pushAll") && user.settle());
        QCOMPARE(standing(user, 0), "Yes");
        QCOMPARE(standing(user, 1), "Yes, selected");

        QVERIFY(user.click("tune1"));
        VERIFY_CONTAINS(user.text("boardStatus"), "Quiet");
        VERIFY_CONTAINS(user.text("pushVerdict"), "plays another preset");
        session.setSettings({.method = "shared", .picksHz = {450}}, "A pick outside the band");
        QVERIFY(user.click("pushAll") && user.settle());
        QTRY_VERIFY(user.text("pushAllError").contains("Loud"));
        QCOMPARE(standing(user, 1), "Yes, selected");
        user.screenshot("tunes-failed");
    }

    void fourTunesOfTwelveSpeakersFitALaptop() {
        const QPalette usual = QApplication::palette();
        const auto restore = qScopeGuard([&] { QApplication::setPalette(usual); });
        WindowDriver user;
        QPalette dark(QColor(58, 61, 66), QColor(43, 45, 49));
        dark.setColor(QPalette::Base, QColor(30, 31, 34));
        QApplication::setPalette(dark);
        CabinModel model;
        model.speakers = 12;
        model.positionsPerSeat = 1;
        Project project{std::make_shared<const Measurement>(simulateCabin(model, 3000)),
                        {.method = "shared"}};
        for (const char* name : {"Driver", "A long name for the rear seats", "More bass"}) {
            addTune(project, name);
            project.settings.bassLevelDb += 2;
        }
        user.workspace.session.open(project);
        QVERIFY(user.click("pushStep") && user.click("startLocalBoard") && user.settle());
        VERIFY_AT_MOST(user.window.minimumSizeHint().height(), 700);
        user.screenshot("tunes-dark");
        QVERIFY(user.click("compareTunes"));
        QTRY_COMPARE_WITH_TIMEOUT(user.find<FrequencyPlot>("tunePlot")->curves().size(), 4u, 60000);
        VERIFY_AT_MOST(user.find<QWidget>("tuneComparison")->width(), 1366);
        VERIFY_AT_MOST(user.find<QWidget>("tuneComparison")->height(), 700);
        user.screenshot("tunes-dark-comparison", "tuneComparison");
    }
};

EVENSEAT_TEST(TunesTest)
#include "tunes_test.moc"
