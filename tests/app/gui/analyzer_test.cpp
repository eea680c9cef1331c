#include "app/actions/input.h"
#include "app/workflow/readiness.h"
#include "core/numeric/statistics.h"
#include "plots/base/frequency_plot.h"
#include "tests/app/gui/window_driver.h"
#include "tests/support/checks.h"

#include <QAction>
#include <QComboBox>
#include <QTabBar>
#include <QTabWidget>

using namespace evenseat;
using namespace evenseat::test;

namespace {

constexpr int patienceMs = 120000;

bool openAnalyzer(const WindowDriver& user) {
    if (!user.click("verifyStep"))
        return false;
    QTabBar* tabs = user.find<QTabWidget>("verifyTabs")->tabBar();
    QTest::mouseClick(tabs, Qt::LeftButton, {}, tabs->tabRect(1).center());
    return user.find<QWidget>("startAnalyzer")->isVisible();
}

LevelCurve drawn(const WindowDriver& user, const QString& name) {
    for (const Curve& curve : user.find<FrequencyPlot>("analyzerPlot")->curves())
        if (curve.name == name)
            return {curve.hz, curve.values};
    return {};
}

} // namespace

class AnalyzerPageTest : public QObject {
    Q_OBJECT

private slots:
    void drawsTheSimulatedCarOverItsTargetAndPrediction() {
        WindowDriver user;
        const AnalyzerControl& analyzer = user.workspace.analyzer;
        user.workspace.session.open(demoProject());
        QVERIFY(user.settle() && openAnalyzer(user));
        user.screenshot("analyzer-empty");
        QVERIFY(user.choose("verifyFeed", "Left alone") && user.choose("analyzerSeat", "Front"));
        QVERIFY(user.click("startAnalyzer"));
        VERIFY_CONTAINS(user.find<QWidget>("startVerifying")->toolTip(), "analyzer is running");
        VERIFY_CONTAINS(Readiness::toMeasure(user.workspace).whyNot(), "analyzer is running");
        QTRY_VERIFY_WITH_TIMEOUT(analyzer.reading().count >= 2 && !analyzer.predicted().empty(),
                                 patienceMs);
        VERIFY_CONTAINS(user.text("analyzerState"), "Simulated");

        const Band tuned{40, 12000};
        const LevelCurve heard = drawn(user, "Heard");
        const std::vector<double> errorsDb = excessDb(heard, drawn(user, "Predicted"), tuned);
        qInfo("From the prediction: %.3f to %.3f dB", lowest(errorsDb), highest(errorsDb));
        VERIFY_AT_MOST(std::max(highest(errorsDb), -lowest(errorsDb)), 0.05);
        const LevelCurve target = drawn(user, "Target");
        const LevelCurve aim = user.workspace.session.settings().wholeTarget();
        VERIFY_NEAR(mean(excessDb(heard, target, tuned)), 0, 1e-9);
        VERIFY_AT_MOST(standardDeviation(excessDb(target, aim, tuned)), 1e-9);

        QVERIFY(user.click("analyzerQuieter"));
        QTRY_COMPARE_WITH_TIMEOUT(analyzer.reading().count, 0, patienceMs);
        QTRY_VERIFY_WITH_TIMEOUT(analyzer.reading().count > 0, patienceMs);
        VERIFY_NEAR(mean(excessDb(drawn(user, "Heard"), heard, tuned)), -3, 0.05);
        for (const char* theme : {"theme-dark", "theme-light"}) {
            user.find<QAction>(theme)->trigger();
            user.screenshot(QString("analyzer-") + theme);
        }
        VERIFY_AT_MOST(user.window.minimumSizeHint().height(), 700);
        QVERIFY(user.click("resetAnalyzer"));
        QTRY_VERIFY_WITH_TIMEOUT(user.text("analyzerState").contains("averaged: 0"), patienceMs);

        QTest::keyClick(&user.window, Qt::Key_Escape);
        QVERIFY(!analyzer.isRunning());
        QVERIFY(user.choose("analyzerBands", "1/3"));
        const LevelCurve thirds = drawn(user, "Heard");
        VERIFY_NEAR(thirds.hz.at(3) / thirds.hz.at(0), 2, 1e-9);

        // It follows the user to another step, where it can be stopped.
        QVERIFY(user.click("startAnalyzer") && user.click("designStep"));
        QTRY_VERIFY_WITH_TIMEOUT(!drawn(user, "Last run").empty(), patienceMs);
        user.screenshot("analyzer-window", "analyzerWindow");
        QVERIFY(user.click("verifyStep") && !user.find<QWidget>("analyzerWindow")->isVisible());
        QVERIFY(analyzer.isRunning() && user.click("designStep") && user.click("closeAnalyzer"));
        QVERIFY(!analyzer.isRunning());
    }

    void stopsOnMuteOnAnEditAndWithItsProject() {
        WindowDriver user;
        Workspace& workspace = user.workspace;
        QVERIFY(user.openDemo());
        workspace.board.startLocalBoard();
        QVERIFY(user.settle() && openAnalyzer(user));
        QVERIFY(user.click("startAnalyzer"));
        QVERIFY(Readiness::toPush(workspace));
        workspace.push();
        QVERIFY(user.settle() && workspace.analyzer.isRunning());
        QVERIFY(user.click("mute"));
        QVERIFY(!workspace.analyzer.isRunning());

        QVERIFY(user.settle() && user.click("startAnalyzer"));
        DesignSettings settings = workspace.session.settings();
        settings.maxBoostDb = 3;
        workspace.session.setSettings(settings, "Boost");
        QVERIFY(user.settle() && !workspace.analyzer.isRunning());
        VERIFY_CONTAINS(user.text("analyzerState"), "design has changed");

        QVERIFY(user.click("startAnalyzer"));
        workspace.session.open({});
        QVERIFY(!workspace.analyzer.isRunning());
    }

    void nothingPlaysOnARealOutputThatIsNotDescribed() {
        WindowDriver user;
        Session& session = user.workspace.session;
        const auto describe = [&](std::optional<Role> second) {
            session.editCabin(
                [&](Cabin& cabin) {
                    for (Speaker& speaker : cabin.speakers) {
                        speaker.role = speaker.number == 2 ? second : Role::Woofer;
                        speaker.safeBand = fullRange;
                    }
                },
                "Describe");
            // A card that is not there, so no sound can come of this test.
            for (const char* name : {"verifyOutput", "verifyInput"}) {
                user.find<QComboBox>(name)->addItem("Unplugged");
                user.find<QComboBox>(name)->setCurrentText("Unplugged");
            }
            return user.settle();
        };
        QVERIFY(user.openDemo() && describe({}) && openAnalyzer(user));
        for (const char* name : {"startVerifying", "startAnalyzer", "saveNoise"}) {
            QVERIFY(!user.find<QWidget>(name)->isEnabled());
            VERIFY_CONTAINS(user.find<QWidget>(name)->toolTip(), "output 2 a role or a safe band");
        }
        VERIFY_CONTAINS(user.text("analyzerHint"), "Speakers in step 3");
        QCOMPARE(user.workspace.analyzer.levelDb(), -50);
        user.screenshot("analyzer-gated");
        QVERIFY(user.choose("analyzerSource", "The head unit"));
        QVERIFY(user.find<QWidget>("startAnalyzer")->isEnabled());

        QVERIFY(user.choose("analyzerSource", "This computer") && describe(Role::Woofer));
        for (const char* name : {"startVerifying", "startAnalyzer", "saveNoise"})
            QVERIFY(user.find<QWidget>(name)->isEnabled());
    }
};

EVENSEAT_TEST(AnalyzerPageTest)
#include "analyzer_test.moc"
