#include "app/workflow/readiness.h"
#include "core/room/simulated_cabin.h"
#include "plots/cabin_view.h"
#include "plots/charts/condition_plot.h"
#include "tests/app/gui/window_driver.h"
#include "tests/support/checks.h"

#include <QAbstractButton>
#include <QApplication>
#include <QComboBox>
#include <QFileDialog>
#include <QTableWidget>
#include <QTemporaryDir>
#include <QTimer>

using namespace evenseat;
using namespace evenseat::test;

namespace {

/// The seven speakers of the three-way car, as if measured elsewhere at one position.
bool importOneSeat(WindowDriver& user) {
    CabinModel car = threeWayCar();
    car.positionsPerSeat = 1;
    auto measurement = std::make_shared<Measurement>(simulateCabin(car, 48000));
    measurement->origin = Origin::Imported;
    measurement->responses.resize(1);
    measurement->cabin.positions.resize(1);
    measurement->cabin.seats.resize(1);
    for (Speaker& speaker : measurement->cabin.speakers)
        speaker.place.reset();
    user.workspace.session.setMeasurement(measurement, "Import");
    return user.settle();
}

QString pictured(const WindowDriver& user, int output) {
    const auto* view = user.find<CabinView>("systemView");
    return view->isVisible() ? view->state({false, output}).text : QString();
}

bool canPress(const WindowDriver& user, const char* button) {
    return user.find<QWidget>(button)->isEnabled();
}

} // namespace

class SystemTest : public QObject {
    Q_OBJECT

private slots:
    void initTestCase() { QApplication::setStyle("Fusion"); }

    void anImportShowsItsOwnSpeakersAndTakesAPickAtOneSeat() {
        WindowDriver user;
        Session& session = user.workspace.session;
        QVERIFY(importOneSeat(user));
        QVERIFY(!user.find<QWidget>("seatsStage")->isVisible());
        VERIFY_CONTAINS(user.text("importedSeats"), "(1 position)");
        QVERIFY(user.find<QWidget>("speakerNameImported7")->isVisible());
        user.screenshot("imported");
        VERIFY_AT_MOST(user.window.minimumSizeHint().width(), 1366);
        user.type("speakerLowImported1", "55");
        QCOMPARE(session.measurement()->cabin.speakers.at(0).safeBand.lowHz, 55.0);
        VERIFY_CONTAINS(pictured(user, 1), "55 Hz");
        QVERIFY(user.click("measureAnew") && user.click("takesStage"));
        VERIFY_CONTAINS(user.text("measureHint"), "replaces the open responses");
        QVERIFY(user.click("measureAnew"));
        QVERIFY(!user.text("importedSeats").isEmpty());

        QVERIFY(user.click("analyzeStep") && user.settle());
        VERIFY_CONTAINS(user.text("flatCurveWords"), "second seat");
        user.screenshot("one-seat");
        const Filters unpicked = *session.currentFilters();
        auto* plot = user.find<ConditionPlot>("conditionPlot");
        QTest::mouseClick(plot->canvas(), Qt::LeftButton, {},
                          {plot->canvasPoint(90).x(), plot->canvas()->height() / 2});
        QVERIFY(user.settle());
        QCOMPARE(session.settings().picksHz.size(), 1u);
        VERIFY_NEAR(session.settings().picksHz.front(), 90, 1);
        QVERIFY(*session.currentFilters() != unpicked);
        user.screenshot("one-seat-picked");
    }

    void stepFourLeadsToWhatPlaysTheFilters() {
        WindowDriver user;
        Session& session = user.workspace.session;
        QVERIFY(user.choose("measurePlayer", "A car processor") && importOneSeat(user));
        QVERIFY(user.click("pushStep") && user.settle());
        QVERIFY(session.currentFilters() && !session.currentFilters()->hasMatrix());
        QVERIFY(user.find<QWidget>("sheetChannels")->isVisible());
        QVERIFY(!user.text("pushReason").contains("step 4"));
        user.screenshot("player-processor");

        QVERIFY(user.choose("pushPlayer", "A convolver") && user.settle());
        QVERIFY(session.currentFilters()->hasMatrix());
        const QTemporaryDir folder;
        QTimer answering;
        answering.callOnTimeout([&] {
            auto* dialog = qobject_cast<QDialog*>(QApplication::activeModalWidget());
            if (auto* files = qobject_cast<QFileDialog*>(dialog))
                files->setDirectory(folder.path());
            if (dialog)
                dialog->accept();
        });
        answering.start(10);
        QVERIFY(user.click("convolver-wav"));
        QTRY_VERIFY_WITH_TIMEOUT(user.text("convolverOutcome").contains("Headroom"), 60000);
        QVERIFY(QFile::exists(folder.filePath("in1_s7.wav")));
        user.screenshot("player-convolver");

        WindowDriver later;
        QCOMPARE(later.find<QComboBox>("measurePlayer")->currentText(), "A convolver");
        QVERIFY(later.choose("measurePlayer", "The EvenSeat board") && later.click("pushStep"));
        QVERIFY(later.find<QWidget>("startLocalBoard")->isVisible());
        later.screenshot("player-board");
    }

    void aTemplateDescribesTheCarAndItsRange() {
        WindowDriver user;
        const MeasurePlan& plan = user.workspace.measuring.plan();
        QVERIFY(user.choose("outputDevice", "Files") && user.click("speakersStage"));
        QVERIFY(user.choose("systemTemplate", "Front three-way"));
        QCOMPARE(plan.cabin.speakers.size(), 7u);
        QCOMPARE(plan.cabin.speakers.at(3).group, "front");
        QCOMPARE(pictured(user, 2), QString("Tweeter, right\n2.5 kHz–24 kHz"));
        QCOMPARE(plan.cabin.speakers.at(4).safeBand.lowHz, 50.0);
        QCOMPARE(plan.cabin.speakers.at(6).safeBand.lowHz, 20.0);
        QVERIFY((plan.settings.weighting == Band{20, 5000}));
        QCOMPARE(user.workspace.session.settings().range, DesignRange::Full);
        QVERIFY(user.workspace.session.settings().target == carTarget());
        const auto* view = user.find<CabinView>("systemView");
        QVERIFY(user.settle() && view->box({false, 1}).top() > view->box({false, 2}).bottom());
        user.screenshot("template");
        QVERIFY(user.choose("speakerRole5", "Tweeter"));
        QCOMPARE(plan.cabin.speakers.at(4).safeBand.lowHz, 2500.0);
        QVERIFY(user.choose("speakerRole1", "Woofer"));
        QCOMPARE(plan.cabin.speakers.at(0).safeBand.lowHz, 50.0);
        QCOMPARE(user.find<QComboBox>("systemTemplate")->currentText(), "Custom");

        QVERIFY(user.choose("systemTemplate", "Subwoofers only"));
        QVERIFY((plan.settings.weighting == Band{20, 500}));
        QCOMPARE(user.workspace.session.settings().range, DesignRange::Bass);
    }

    void noTestSignalIsMadeForAnOutputThatIsNotDescribed() {
        WindowDriver user;
        QVERIFY(user.choose("outputDevice", "Files") && user.click("speakersStage"));
        QVERIFY(user.choose("speakerRole1", "Woofer"));
        VERIFY_CONTAINS(user.text("measureHint"), "output 2 a role or a safe band");
        QVERIFY(!canPress(user, "continue") && !canPress(user, "saveSignal"));
        QVERIFY(canPress(user, "loadRecording"));
        user.screenshot("undescribed");
        user.type("speakerLow2", "80");
        QVERIFY(canPress(user, "continue") && canPress(user, "saveSignal"));
    }

    void nothingPlaysOnASoundCardOutputThatIsNotDescribed() {
        WindowDriver user;
        // A card that is not there, so no sound can come of this test.
        user.workspace.measuring.edit([](MeasureSetup& setup) {
            setup = firstSetup();
            setup.plan.outputDevice = setup.plan.inputDevice = "Unplugged";
        });
        QVERIFY(user.click("speakersStage") && user.choose("speakerRole1", "Tweeter"));
        const auto whyNot = [&](const char* button) {
            return canPress(user, button) ? QString() : user.find<QWidget>(button)->toolTip();
        };
        for (const char* button : {"identify2", "playNoise", "startMeasuring"})
            VERIFY_CONTAINS(whyNot(button), "output 2 a role or a safe band");
        VERIFY_CONTAINS(whyNot("identify1"), "not found");
        QVERIFY(user.choose("speakerRole2", "Woofer"));
        for (const char* button : {"identify2", "playNoise", "startMeasuring"})
            VERIFY_CONTAINS(whyNot(button), "not found");
    }
};

EVENSEAT_TEST(SystemTest)
#include "system_test.moc"
