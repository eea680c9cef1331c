// How quickly the real window answers, drawn off screen at 1366x700 with the three-way demo car.
#include "plots/charts/condition_plot.h"
#include "tests/app/gui/tuner.h"

#include <QAction>
#include <QApplication>
#include <QElapsedTimer>
#include <QMessageBox>
#include <QProcess>

#include <algorithm>
#include <cstdio>
#include <ctime>

using namespace evenseat;
using namespace evenseat::test;

namespace {

constexpr int midrange = 3;

void require(bool done, const char* what) {
    if (!done)
        qFatal("Could not %s", what);
}

double elapsedMs(const QElapsedTimer& clock) {
    return double(clock.nsecsElapsed()) / 1e6;
}

double percentile(std::vector<double> values, double fraction) {
    std::ranges::sort(values);
    return values[std::size_t(fraction * double(values.size() - 1))];
}

double threadCpuMs() {
    timespec now{};
    clock_gettime(CLOCK_THREAD_CPUTIME_ID, &now);
    return 1e3 * double(now.tv_sec) + double(now.tv_nsec) / 1e6;
}

/// Times by the clock, and by the window's own thread, which a busy machine disturbs less.
struct Laps {
    void start() {
        clock.start();
        startCpuMs = threadCpuMs();
    }
    void stop() {
        wallMs.push_back(elapsedMs(clock));
        cpuMs.push_back(threadCpuMs() - startCpuMs);
    }

    QElapsedTimer clock;
    double startCpuMs = 0;
    std::vector<double> wallMs;
    std::vector<double> cpuMs;
};

bool report(const char* what, double ms, double limitMs, std::optional<double> cpuMs = {}) {
    std::printf("%-46s %7.1f ms (at most %.0f)", what, ms, limitMs);
    if (cpuMs)
        std::printf(", window's thread %.1f ms", *cpuMs);
    std::puts(ms <= limitMs ? "" : " MISSED");
    return ms <= limitMs;
}

bool report(const char* what, const Laps& laps, double fraction, double limitMs) {
    return report(what, percentile(laps.wallMs, fraction), limitMs,
                  percentile(laps.cpuMs, fraction));
}

/// Unlike QTest's waits, it never sleeps past the moment.
void runUntil(const std::function<bool()>& isDone) {
    const QDeadlineTimer deadline(60000);
    while (!isDone()) {
        require(!deadline.hasExpired(), "finish in time");
        QCoreApplication::processEvents(QEventLoop::WaitForMoreEvents);
    }
}

/// Starts and opens the bass demo, up to the first painting of the analysis.
int showDemo() {
    WindowDriver user;
    user.find<QAction>("openBassDemo")->trigger();
    user.workspace.measuring.findDevices();
    require(QTest::qWaitFor([&] { return user.workspace.session.analysis() != nullptr; }, 60000),
            "open the demo");
    user.window.repaint();
    std::puts("shown");
    return std::fflush(stdout);
}

double startMs() {
    std::vector<double> times;
    for (int run = 0; run < 3; ++run) {
        QProcess program;
        QElapsedTimer clock;
        clock.start();
        program.start(QCoreApplication::applicationFilePath(), {"--show-demo"});
        require(program.waitForReadyRead(60000), "start");
        times.push_back(elapsedMs(clock));
        program.waitForFinished();
    }
    return percentile(times, 0.5);
}

/// From each move of the mouse until `isDone`, and until all that has changed by then is painted.
Laps drag(QWidget* canvas, QPoint at, QPoint step, const std::function<bool()>& isDone) {
    constexpr int movesEachWay = 40;
    Laps laps;
    QTest::mousePress(canvas, Qt::LeftButton, {}, at);
    QTest::mouseMove(canvas, at += 4 * step);
    for (int move = 0; move < 3 * movesEachWay; ++move) {
        QTest::qWait(16);
        laps.start();
        QTest::mouseMove(canvas, at += move / movesEachWay == 1 ? -step : step);
        runUntil(isDone);
        QCoreApplication::processEvents();
        laps.stop();
    }
    QTest::mouseRelease(canvas, Qt::LeftButton, {}, at);
    return laps;
}

/// A move counts until its analysis, which is made in the background, is on screen too.
Laps dragPick(Tuner& user) {
    Session& session = user.session;
    DesignSettings settings = session.settings();
    settings.picksHz = {100};
    session.setSettings(settings, "Pick");
    require(user.click("analyzeStep") && user.settle(), "pick");
    auto* plot = user.find<ConditionPlot>("conditionPlot");
    Laps laps = drag(plot->canvas(), plot->canvasPoint(100), {2, 0},
                     [&] { return session.analysisStatus().state == StepStatus::State::Current; });
    require(user.settle() && session.settings().picksHz.at(0) > 105, "drag the pick");
    return laps;
}

enum class Handle { Band, Crossover };

/// Takes the edit back afterwards.
Laps dragHandle(Tuner& user, Handle handle, const std::function<bool()>& isDone) {
    user.table->setCurrentCell(midrange - 1, Name);
    const std::vector<QPointF> points = user.plot->handlePoints();
    const bool isBand = handle == Handle::Band;
    Laps laps = drag(user.plot->canvas(), (isBand ? points.front() : points.back()).toPoint(),
                     isBand ? QPoint(1, 1) : QPoint(-1, 0), isDone);
    const FixedChannel locked = user.locked(midrange);
    require(isBand ? locked.eq.has_value() : locked.lowPass.has_value(), "drag the handle");
    require(user.workspace.live.message().isEmpty(), "send the drag");
    user.session.undo();
    require(user.settle(), "undo");
    QTest::qWait(300);
    return laps;
}

/// From the keys until the board reports other filters, while the design runs again.
Laps typeLive(Tuner& user) {
    const auto playing = [&] { return user.workspace.board.state()->status.playing().digest; };
    Laps laps;
    for (int edit = 0; edit < 10; ++edit) {
        const std::uint64_t before = playing();
        laps.start();
        Tuner::typeCell(user.table, midrange - 1, DelayMs, QString::number(1 + edit));
        runUntil([&] { return user.workspace.live.isInStep(); });
        laps.stop();
        require(playing() != before, "send the edit");
        QTest::qWait(100 * edit);
    }
    return laps;
}

/// The gaps between the ticks of a 1 ms timer, until the work that `begin` starts is shown.
Laps stalls(WindowDriver& user, const std::function<void()>& begin) {
    require(user.settle(), "settle");
    Laps laps;
    QTimer ticks;
    QObject::connect(&ticks, &QTimer::timeout, [&] {
        laps.stop();
        laps.start();
    });
    ticks.start(1);
    laps.start();
    begin();
    require(user.settle(), "finish");
    QTest::qWait(300);
    return laps;
}

bool reportStalls(const char* what, WindowDriver& user, const std::function<void()>& begin) {
    return report(what, stalls(user, begin), 1, 100);
}

bool tuneLive(Tuner& user) {
    const LiveControl& live = user.workspace.live;
    const auto atOnce = [] { return true; };
    const auto isPlaying = [&] { return live.isInStep(); };
    require(user.click("designStep") && user.click("live") && live.isOn(), "switch Live on");
    bool met = report("dragging a crossover, 95th percentile",
                      dragHandle(user, Handle::Crossover, atOnce), 0.95, 16);
    met &= report("dragging a band, 95th percentile", dragHandle(user, Handle::Band, atOnce), 0.95,
                  16);
    met &= report("a dragged band to the board, slowest", dragHandle(user, Handle::Band, isPlaying),
                  1, 250);
    Laps typed;
    met &= reportStalls("longest stall in live edits", user, [&] { typed = typeLive(user); });
    return report("a typed edit to the board, slowest", typed, 1, 250) && met;
}

} // namespace

int main(int argc, char** argv) {
    qputenv("QT_QPA_PLATFORM", "offscreen");
    const QApplication application(argc, argv);
    QApplication::setStyle("Fusion");
    if (QCoreApplication::arguments().contains("--show-demo"))
        return showDemo();

    bool met = report("process start to the bass demo, median", startMs(), 1000);
    Tuner user;
    Session& session = user.session;
    met &= reportStalls("longest stall in opening the demo", user, [&] {
        user.window.openDemo();
        runUntil([&] { return session.measurement() != nullptr; });
    });
    met &= report("dragging a pick, 95th percentile", dragPick(user), 0.95, 16);
    met &= reportStalls("longest stall in a design", user, [&] {
        require(user.click("designStep"), "show the design");
        session.setSettings(withoutPicks(session.settings()), "Remove pick");
    });
    require(user.click("pushStep") && user.click("startLocalBoard"), "start a board");
    met &= reportStalls("longest stall in a push", user, [&] { user.workspace.push(); });
    require(user.workspace.board.holds(*session.currentFilters()), "push");
    met &= tuneLive(user);
    return met ? 0 : 1;
}
