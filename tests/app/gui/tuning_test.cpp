#include "app/gui/design/design_summary.h"
#include "core/room/simulated_cabin.h"
#include "tests/app/gui/tuner.h"
#include "tests/support/checks.h"

#include <QApplication>
#include <QSlider>
#include <QTabWidget>

using namespace evenseat;
using namespace evenseat::test;

namespace {

/// Two perfect speakers on the left, crossed at 1 kHz. The second seat hears them at half the
/// pressure, with the upper one inverted.
Project perfectTwoWay() {
    Measurement measurement{.cabin = numberedCabin(2, 2), .responses = {}};
    measurement.responses.assign(2, {Samples(4800), Samples(4800)});
    measurement.responses[0][0][240] = measurement.responses[0][1][240] = 1;
    measurement.responses[1][0][240] = 0.5;
    measurement.responses[1][1][240] = -0.5;
    Project project{std::make_shared<const Measurement>(measurement),
                    {.method = "shared", .range = DesignRange::Full},
                    Filters::silent(2, 2)};
    project.filters->paths = {{{.direct = 1}, {}}, {{.direct = 1}, {}}};
    project.filters->channels = {{.eq = {{.hz = 100}}, .lowPass = Crossover{1000}},
                                 {.highPass = Crossover{1000}}};
    return project;
}

} // namespace

class TuningTest : public QObject {
    Q_OBJECT

private slots:
    void initTestCase() { QApplication::setStyle("Fusion"); }

    void onlyADesignWithNoDoubtIsCalledGood() {
        Assessment good;
        good.designed.before.deviationDb = 5;
        good.expected.score = {.deviationDb = 0.8, .worstDb = 1};
        QVERIFY(designVerdict(good).tone == Tone::Good);
        std::vector<Assessment> others(7, good);
        others[0].warnings = {"A speaker is silent."};
        others[1].worseSeats = {{.seat = 2}};
        others[2].flaws = {"Pre-echo."};
        others[3].expected.score.deviationDb = 2.1;
        others[4].expected.score.worstDb = 3.1;
        others[5].designed.before.deviationDb = 0.8;
        others[6].car = CarPrediction{{.toneDb = 5}, {.toneDb = 1}, {.toneDb = 1.6}};
        for (const Assessment& other : others) {
            QVERIFY(designVerdict(other).tone != Tone::Good);
            QVERIFY(!designVerdict(other).words.contains("Good"));
        }
    }

    void theSumFollowsSeatSoloAndMute() {
        Tuner user;
        QVERIFY(user.open(perfectTwoWay()));
        const double flatDb = user.sumDb(100);
        VERIFY_NEAR(user.sumDb(1000), flatDb, 0.01);
        VERIFY_NEAR(user.plot->junctions().at(0).lossAfterDb, -2.7, 0.1);
        user.clickCell(2, Mute);
        VERIFY_NEAR(user.sumDb(1000), flatDb - 6.02, 0.05);
        QVERIFY(user.plot->junctions().empty());
        user.clickCell(2, Mute);
        user.clickCell(2, Solo);
        VERIFY_NEAR(user.sumDb(500), flatDb - gainToDb(17), 0.2);
        user.clickCell(2, Solo);
        QVERIFY(user.session.undoText().isEmpty());

        QVERIFY(user.choose("carSeat", "Seat 2"));
        QTRY_VERIFY_WITH_TIMEOUT(user.sumDb(1000) < flatDb - 25, 60000);
        VERIFY_NEAR(user.sumDb(100), flatDb - 6.02, 0.01);
        VERIFY_AT_LEAST(user.plot->junctions().at(0).lossAfterDb, 8);
    }

    void aDragShowsAtOnceAndLocksOnRelease() {
        Tuner user;
        QVERIFY(user.open(perfectTwoWay()));
        const double flatDb = user.sumDb(100);
        QWidget* canvas = user.plot->canvas();
        const QPoint band = user.plot->handlePoints().front().toPoint();
        QTest::mousePress(canvas, Qt::LeftButton, {}, band);
        QTest::mouseMove(canvas, band + QPoint(0, 20));
        const double draggedDb = user.sumDb(100) - flatDb;
        VERIFY_AT_MOST(draggedDb, -1);
        QVERIFY(!user.session.isWorking());
        QTest::mouseRelease(canvas, Qt::LeftButton, {}, band + QPoint(0, 20));
        VERIFY_NEAR(user.locked(1).eq.value().at(0).gainDb, draggedDb, 0.1);
        user.session.undo();
        QVERIFY(user.session.undoText().isEmpty());

        QVERIFY(user.open(perfectTwoWay()));
        const QPoint lowPass = user.plot->handlePoints().back().toPoint();
        const QPoint lower(user.plot->canvasPoint(500).x(), lowPass.y());
        QTest::mousePress(canvas, Qt::LeftButton, {}, lowPass);
        QTest::mouseMove(canvas, lower);
        VERIFY_AT_MOST(user.sumDb(700), flatDb - 6);
        QTest::mouseRelease(canvas, Qt::LeftButton, {}, lower);
        VERIFY_NEAR(user.locked(1).lowPass.value().hz, 500, 8);
        QVERIFY(!user.locked(1).eq);
    }

    void aSpeakerIsShownAsMeasuredInABassDesign() {
        Tuner user;
        user.session.open({perfectTwoWay().measurement, {.method = "shared"}});
        QVERIFY(user.click("designStep"));
        user.find<QTabWidget>("rangeViews")->setCurrentIndex(2);
        QVERIFY(user.choose("measuredSpeaker", "Speaker 2"));
        QVERIFY(user.choose("measuredPosition", "Seat 2"));
        const auto& levels = user.find<FrequencyPlot>("measuredLevelPlot")->curves();
        QTRY_VERIFY_WITH_TIMEOUT(!levels.empty(), 60000);
        VERIFY_NEAR(levels[0].hz.back(), 20000, 1);
        VERIFY_NEAR(levels[0].values.back(), -6.02, 0.01);
        const Curve& impulse = user.find<FrequencyPlot>("measuredImpulsePlot")->curves().at(0);
        const auto peak = std::ranges::min_element(impulse.values);
        QCOMPARE(*peak, -100.0);
        QCOMPARE(impulse.hz[peak - impulse.values.begin()], 5.0);
    }

    void slidersShapeTheTarget() {
        Tuner user;
        Project project = perfectTwoWay();
        project.settings.target = carBassShelf();
        QVERIFY(user.open(project));
        auto* tilt = user.find<QSlider>("treble-tilt-slider");
        tilt->setSliderDown(true);
        for (int step = 0; step < 10; ++step)
            QTest::keyClick(tilt, Qt::Key_Left);
        tilt->setSliderDown(false);
        VERIFY_NEAR(user.session.settings().target.dbAt(4000), -2, 1e-9);
        QCOMPARE(user.session.settings().target.dbAt(40), 6.0);
        user.session.undo();
        QVERIFY(user.session.settings().target == carBassShelf());
        QCOMPARE(tilt->value(), 0);
        QTest::keyClick(user.find<QSlider>("bass-level-slider"), Qt::Key_Right);
        QCOMPARE(user.session.settings().bassLevelDb, 1.0);
    }

    void valuesAreTypedLockedReleasedAndRefused() {
        CabinModel model = threeWayCar();
        model.seats = 2;
        model.positionsPerSeat = 1;
        Tuner user;
        Session& session = user.session;
        QVERIFY(user.open({std::make_shared<const Measurement>(simulateCabin(model, 48000)),
                           {.method = "shared", .range = DesignRange::Full}}));
        const CarPrediction car = session.design()->assessment.car.value();
        const double zeroDb = LevelCurve{car.hz, car.targetDb}.dbAt(1000);
        for (std::size_t point = 0; point < car.hz.size(); ++point)
            VERIFY_NEAR(user.sumDb(car.hz[point]), car.sumsDb[0][point] - zeroDb, 0.01);

        user.clickCell(3, Gain);
        QCOMPARE(user.locked(3).gainDb.value(), session.design()->filters.enteredChannel(3).gainDb);
        user.clickCell(3, Gain);
        QVERIFY(session.settings().speakerSettings.empty());
        QCOMPARE(session.undoText(), "Release lock");

        for (const auto& [typed, reason] : {std::pair("loud", "not a number"), {"40", "gain"}}) {
            Tuner::typeCell(user.table, 4, Gain, typed);
            VERIFY_CONTAINS(user.text("channelRefusal"), reason);
            QVERIFY(session.settings().speakerSettings.empty());
        }
        Tuner::typeCell(user.table, 4, HighPass, "100");
        QVERIFY(user.settle());
        VERIFY_CONTAINS(user.text("designError"), "safe band");
        QCOMPARE(user.table->item(4, HighPass)->checkState(), Qt::Checked);

        Tuner::typeCell(user.table, 4, HighPass, "4000 bw18");
        Tuner::typeCell(user.table, 4, DelayCm, "68.6");
        QCOMPARE(user.table->item(4, DelayMs)->text(), "2.00");
        user.find<QTabWidget>("carDetails")->setCurrentIndex(1);
        QVERIFY(user.click("addBand"));
        auto* bands = user.find<QTableWidget>("carBands");
        Tuner::typeCell(bands, bands->rowCount() - 1, 2, "-3");
        QVERIFY(user.settle());
        QVERIFY2(session.currentFilters(), qPrintable(session.designStatus().error));
        const Channel designed = session.currentFilters()->enteredChannel(5);
        QVERIFY(designed.highPass == (Crossover{4000, CrossoverType::Butterworth, 3}));
        VERIFY_NEAR(designed.delayMs, 2, 1e-9);
        QVERIFY(designed.eq.back() == (EqFilter{1000, -3}));
        user.screenshot("tuning-bands");
        user.find<QTabWidget>("carDetails")->setCurrentIndex(0);
        user.screenshot("tuning");
        QVERIFY(user.click("allFigures"));
        user.screenshot("tuning-figures");
        VERIFY_AT_MOST(user.window.minimumSizeHint().height(), 700);
        user.find<QTabWidget>("rangeViews")->setCurrentIndex(2);
        user.screenshot("tuning-speaker");
        QVERIFY(user.click("allFigures"));
        session.undo();
        QCOMPARE(user.locked(5).eq.value().back().gainDb, 0.0);
    }
};

EVENSEAT_TEST(TuningTest)
#include "tuning_test.moc"
