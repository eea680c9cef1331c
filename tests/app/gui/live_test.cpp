#include "app/project/tunes.h"
#include "core/playback/board_filters.h"
#include "core/room/simulated_cabin.h"
#include "dsp_target/link/board_link.h"
#include "tests/app/gui/tuner.h"
#include "tests/support/board_process.h"
#include "tests/support/checks.h"

#include <QApplication>
#include <QMessageBox>
#include <QPushButton>
#include <QTabWidget>

using namespace evenseat;
using namespace evenseat::test;

namespace {

constexpr int tweeter = 5;

std::uint64_t digestOn48k(const Filters& filters, const std::vector<int>& silent = {}) {
    BoardFilters fitted = fitToBoard(filters, 48000);
    for (const int speaker : silent)
        fitted.channels.at(speaker - 1).gain = 0;
    return dsp::digestOf(fitted.view());
}

/// A user who tunes a car, with a board that outlasts the window.
struct LiveTuner : Tuner {
    [[nodiscard]] bool connectTo(const BoardProcess& process, const Project& project) {
        board.connectTo(process.port());
        return open(project) && board.state();
    }

    [[nodiscard]] bool goLive() {
        answerNextQuestion(QMessageBox::Yes);
        return click("live") && settle() && isInStep();
    }

    [[nodiscard]] bool isInStep() const {
        return QTest::qWaitFor([this] { return live.isInStep(); }, 60000);
    }

    [[nodiscard]] bool isLeftInOrder() const {
        QCoreApplication::processEvents();
        return QTest::qWaitFor([this] { return board.isFree(); }, 60000) && !live.isOn() &&
               status().trial.empty();
    }

    /// The design is held back, so that the board can have only the channel.
    [[nodiscard]] bool typeAlone(int speaker, TuningColumn column, const QString& words) const {
        typeCell(table, speaker - 1, column, words);
        session.cancel();
        return isInStep();
    }

    /// Asked afresh, over a link of the test's own.
    dsp::BoardStatus status() const { return BoardLink(board.port()).status(); }
    std::uint64_t playing() const { return status().playing().digest; }
    std::uint64_t stored() const { return status().stored().digest; }

    BoardControl& board = workspace.board;
    LiveControl& live = workspace.live;
};

} // namespace

class LiveTest : public QObject {
    Q_OBJECT

    Project car_;
    Filters first_;

private slots:
    void initTestCase() {
        QApplication::setStyle("Fusion");
        CabinModel model = threeWayCar();
        model.seats = 2;
        model.positionsPerSeat = 1;
        car_ = {std::make_shared<const Measurement>(simulateCabin(model, 48000)),
                {.method = "shared", .range = DesignRange::Full}};
        first_ = designProject(car_, prepareBass(*car_.measurement)).filters;
        car_.filters = first_;
    }

    void itStartsOnlyFromAPush() {
        BoardProcess process;
        QVERIFY(process.start());
        Project doubtful = car_;
        doubtful.filters->choices.push_back({"Check this by ear.", true});
        LiveTuner user;
        QVERIFY(user.open(doubtful));
        QVERIFY(!user.click("live"));
        VERIFY_CONTAINS(user.find<QPushButton>("live")->toolTip(), "Connect a board");

        QVERIFY(user.connectTo(process, doubtful));
        user.answerNextQuestion(QMessageBox::Cancel);
        QVERIFY(user.click("live") && user.settle());
        QVERIFY(!user.find<QPushButton>("live")->isChecked());
        QVERIFY(user.status().playing().empty());
        QVERIFY(user.goLive());
        QVERIFY(user.find<QPushButton>("live")->isChecked());
        QCOMPARE(user.stored(), digestOn48k(first_));
    }

    void aChannelPlaysAtOnceAndItsDesignFollows() {
        BoardProcess process;
        QVERIFY(process.start());
        LiveTuner user;
        QVERIFY(user.connectTo(process, car_) && user.goLive());
        QVERIFY(user.click("mute") && user.settle());

        QVERIFY(user.typeAlone(tweeter, DelayMs, "2"));
        Filters delayed = first_;
        delayed.channels[tweeter - 1].delayMs = 2;
        QCOMPARE(user.playing(), digestOn48k(delayed));

        user.session.resume();
        QVERIFY(user.settle() && user.isInStep());
        const Filters second = *user.session.currentFilters();
        QCOMPARE_NE(digestOn48k(second), digestOn48k(delayed));
        QCOMPARE(user.playing(), digestOn48k(second));
        QCOMPARE(user.stored(), digestOn48k(first_));

        user.session.undo();
        QVERIFY(user.isInStep());
        QCOMPARE(user.playing(), digestOn48k(first_));
        user.session.redo();
        QVERIFY(user.isInStep());
        QVERIFY(user.click("live") && user.isLeftInOrder());
        QCOMPARE(user.stored(), digestOn48k(second));
        QCOMPARE(user.status().mode, dsp::BoardMode::Muted);
        QCOMPARE(user.text("liveMessage"), "");
    }

    void aDragIsHeardBeforeItsRelease() {
        BoardProcess process;
        QVERIFY(process.start());
        LiveTuner user;
        QVERIFY(user.connectTo(process, car_) && user.goLive());
        user.table->setCurrentCell(tweeter - 1, Name);
        Filters dragged = first_;
        connect(user.plot, &TuningPlot::channelDragged, [&](int speaker, const Channel& channel) {
            dragged.channels[speaker - 1].highPass = channel.highPass;
        });
        const Channel& before = first_.channels[tweeter - 1];
        const QPoint from = user.plot->handlePoints().at(before.eq.size()).toPoint();
        QTest::mousePress(user.plot->canvas(), Qt::LeftButton, {}, from);
        for (int step = 1; step <= 20; ++step)
            QTest::mouseMove(user.plot->canvas(), from + QPoint(step, 0));
        QVERIFY(user.isInStep());
        VERIFY_AT_LEAST(dragged.channels[tweeter - 1].highPass->hz, 1.1 * before.highPass->hz);
        QCOMPARE(user.playing(), digestOn48k(dragged));

        QTest::mouseMove(user.plot->canvas(), from + QPoint(30, 0));
        QTest::mouseRelease(user.plot->canvas(), Qt::LeftButton, {}, from + QPoint(30, 0));
        user.session.undo();
        QVERIFY(user.isInStep());
        QCOMPARE(user.playing(), digestOn48k(first_));
    }

    void aRiskyEditIsNeverSent() {
        BoardProcess process;
        QVERIFY(process.start());
        LiveTuner user;
        QVERIFY(user.connectTo(process, car_) && user.goLive());
        bool hasChanged = false;
        connect(&user.board, &BoardControl::changed, user.table, [&] {
            hasChanged |= user.board.state()->status.playing().digest != digestOn48k(first_);
        });
        const auto refuses = [&](const char* reason) {
            QVERIFY(user.isInStep());
            VERIFY_CONTAINS(user.text("liveMessage"), reason);
            QCOMPARE(user.playing(), digestOn48k(first_));
            user.session.undo();
            QVERIFY(user.isInStep());
            QCOMPARE(user.text("liveMessage"), "");
        };
        const double edgeHz = car_.measurement->cabin.speakers[tweeter - 1].safeBand.lowHz;
        for (const auto& [column, typed, reason] :
             {std::tuple(HighPass, QString("100"), "outside its safe band"),
              {HighPass, QString("%1 BW12").arg(edgeHz), "may damage it"},
              {Gain, QString("12"), "would clip"},
              {DelayMs, QString("499"), "does not fit"}}) {
            QVERIFY(user.typeAlone(tweeter, column, typed));
            refuses(reason);
        }

        Tuner::typeCell(user.table, tweeter - 1, Gain, "6");
        QVERIFY(user.settle() && user.session.currentFilters()); // the design only warns
        user.screenshot("live-refusal");
        refuses("would clip");

        DesignSettings settings = car_.settings;
        settings.speakerSettings[tweeter].fixed.eq = {{.hz = edgeHz / 2, .gainDb = 30}};
        user.session.setSettings(settings, "Boost");
        refuses("may damage it");

        user.session.setSettings({.method = "shared"}, "Bass only");
        QVERIFY(user.settle());
        refuses("now plays a crossover");
        QVERIFY(!hasChanged && user.live.isOn());
    }

    void aBoostTurnsEverythingDown() {
        Project plain{.measurement = std::make_shared<const Measurement>(
                          Measurement{.cabin = numberedCabin(1, 1), .responses = {}}),
                      .settings = {.range = DesignRange::Full},
                      .filters = Filters::silent(1, 1)};
        plain.filters->paths[0][0].direct = 1;
        LiveEdit edit{*plain.filters, plain.settings, plain.settings};
        edit.dragged[1] = {.eq = {{.hz = 3000, .gainDb = 6}}};
        VERIFY_NEAR(gainToDb(LiveGuard(plain).approve(edit).gain), -6, 0.01);

        plain.filters->channels[0].highPass = Crossover{3000};
        edit.dragged[1] = {.highPass = Crossover{2000}};
        VERIFY_CONTAINS(errorFrom([&] { LiveGuard(plain).approve(edit); }), "no safe band");
    }

    void soloAndMuteAreHeardAndNeverStored() {
        BoardProcess process;
        QVERIFY(process.start());
        std::uint64_t edited = 0;
        {
            LiveTuner user;
            QVERIFY(user.connectTo(process, car_));
            user.clickCell(2, Mute);
            QVERIFY(user.goLive());
            QCOMPARE(user.playing(), digestOn48k(first_, {2}));
            user.clickCell(3, Solo);
            QVERIFY(user.isInStep());
            QCOMPARE(user.playing(), digestOn48k(first_, {1, 2, 4, 5, 6, 7}));
            QCOMPARE(user.stored(), digestOn48k(first_));
            user.screenshot("live");
            QVERIFY(user.click("live") && user.isLeftInOrder());
            QCOMPARE(user.playing(), digestOn48k(first_));

            QVERIFY(user.goLive());
            Tuner::typeCell(user.table, tweeter - 1, DelayMs, "2");
            QVERIFY(user.settle() && user.isInStep());
            edited = digestOn48k(*user.session.currentFilters());
            QCOMPARE(user.playing(),
                     digestOn48k(*user.session.currentFilters(), {1, 2, 4, 5, 6, 7}));
        }
        const dsp::BoardStatus afterClosing = BoardLink(process.port()).status();
        QVERIFY(afterClosing.trial.empty());
        QCOMPARE(afterClosing.stored().digest, edited);
    }

    void aPauseStoresOnlyAWholeDesign() {
        const auto shared = [](const Filters& filters) {
            return std::make_shared<const DigestedFilters>(fitToBoard(filters, 48000));
        };
        Filters quieter = first_;
        quieter.gain /= 2;
        dsp::BoardStatus status{.mode = dsp::BoardMode::Enabled, .meters = {}};
        status.presets[0].digest = digestOn48k(first_);
        LiveFeed feed(shared(first_), status);
        feed.playPreview(shared(quieter));
        QVERIFY(!feed.canStore(status));
        feed.playDesign(shared(quieter));
        QVERIFY(feed.canStore(status));
        feed.silence({2});
        QVERIFY(!feed.canStore(status));
        feed.silence({});
        status.mode = dsp::BoardMode::Bypassed;
        QVERIFY(!feed.canStore(status));
    }

    void noTuneReachesAnothersPreset() {
        BoardProcess process;
        QVERIFY(process.start());
        Project project = car_;
        const int original = project.tune.id;
        addTune(project, "Copy");
        const int copy = project.tune.id;
        selectTune(project, original);
        LiveTuner user;
        QVERIFY(user.connectTo(process, project) && user.goLive());
        const auto switchTo = [&](int id) {
            user.session.editTunes([id](Project& own) { selectTune(own, id); }, "Switch");
            QVERIFY(user.settle() && user.isLeftInOrder());
            VERIFY_CONTAINS(user.text("liveMessage"), "tune");
        };

        // The copy has the filters that are playing, but a preset of its own.
        switchTo(copy);
        QVERIFY(user.goLive());
        QCOMPARE(user.status().activePreset, 1);
        Tuner::typeCell(user.table, tweeter - 1, DelayMs, "2");
        QVERIFY(user.settle() && user.isInStep());
        const std::uint64_t edited = digestOn48k(*user.session.currentFilters());
        switchTo(original);
        QCOMPARE(user.playing(), edited);
        QCOMPARE(user.status().presets[0].digest, digestOn48k(first_));
    }

    void itSwitchesItselfOffAndSaysWhy() {
        BoardProcess process;
        QVERIFY(process.start());
        LiveTuner user;
        QVERIFY(user.connectTo(process, car_));
        user.clickCell(2, Mute);
        const auto stopsFor = [&](const char* reason) {
            QTRY_VERIFY_WITH_TIMEOUT(!user.live.isOn(), 60000);
            VERIFY_CONTAINS(user.text("liveMessage"), reason);
            QVERIFY(!user.find<QPushButton>("live")->isChecked());
        };

        QVERIFY(user.goLive());
        user.workspace.verifying.start(defaultVerifySetup(user.session.project()));
        stopsFor("measurement");
        user.workspace.verifying.stop();
        QVERIFY(user.isLeftInOrder());

        // Another program stores something, of which the window has not heard yet.
        QVERIFY(user.goLive());
        Filters other = first_;
        other.gain /= 2;
        pushFilters(other, process.port(), {}, "Other", 1);
        user.clickCell(3, Mute);
        stopsFor("preset was changed");
        QVERIFY(user.isLeftInOrder());
        QCOMPARE(user.playing(), digestOn48k(other));

        QVERIFY(user.goLive());
        Project another = car_;
        another.measurement = std::make_shared<const Measurement>(*car_.measurement);
        another.filters = other;
        QVERIFY(user.open(another));
        stopsFor("project");
        QVERIFY(user.isLeftInOrder());
        QCOMPARE(user.playing(), digestOn48k(first_));

        QVERIFY(user.goLive());
        process.kill();
        user.clickCell(2, Mute);
        stopsFor("port");
    }
};

EVENSEAT_TEST(LiveTest)
#include "live_test.moc"
