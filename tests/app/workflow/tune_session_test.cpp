#include "app/project/tunes.h"
#include "app/project/verifications.h"
#include "app/workflow/workspace.h"
#include "dsp_target/link/board_link.h"
#include "tests/app/workflow/small_project.h"
#include "tests/support/board_process.h"
#include "tests/support/checks.h"

using namespace evenseat;
using namespace evenseat::test;

namespace {

/// Everyone, and Driver, which is current. Neither is designed.
Project twoTunes() {
    Project project = smallProject();
    renameTune(project, "Everyone");
    project.settings.seatWeights = {{1, 2}};
    addTune(project, "Driver");
    project.settings.seatWeights = {{2, 0}};
    project.settings.picksHz = {120};
    return project;
}

void switchTo(Session& session, int id) {
    session.editTunes([id](Project& project) { selectTune(project, id); }, "Switch");
}

PresetFilters plainPreset(int preset, const char* name, int outputs = 2) {
    Filters filters = Filters::silent(outputs, 2);
    filters.paths[0][0].direct = 1 / float(preset + 1);
    return {preset, name, filters};
}

int filledPresets(const BoardProcess& board) {
    return int(std::ranges::count(BoardLink(board.port()).status().presets, false,
                                  &dsp::PresetSummary::empty));
}

} // namespace

class TuneSessionTest : public QObject {
    Q_OBJECT

private slots:
    void everyTuneIsDesignedAndSwitchingTakesNoWork() {
        Session session;
        session.open(twoTunes());
        QVERIFY(settles(session));
        const BassResponses bass = prepareBass(*session.measurement());
        const std::vector<Tune> tunes = session.project().tunes();
        for (const Tune& tune : tunes)
            QVERIFY(tune.filters == designBass(bass, tune.settings));
        QVERIFY(tunes[0].filters != tunes[1].filters);

        switchTo(session, 1);
        QVERIFY(session.currentFilters() && *session.currentFilters() == tunes[0].filters);
        QVERIFY(session.settings() == tunes[0].settings);
        session.undo();
        QVERIFY(session.currentFilters() && *session.currentFilters() == tunes[1].filters);

        DesignSettings settings = session.settings();
        settings.picksHz = {150};
        session.setSettings(settings, "Pick");
        QVERIFY(session.project().tunes().front() == tunes[0]);
        switchTo(session, 1);
        QVERIFY(settles(session));
        QVERIFY(session.project().tunes().back().filters == designBass(bass, settings));
    }

    void aTuneNeverShowsAnothersDesign() {
        Project project = twoTunes();
        project.settings.picksHz = {450};
        Session session;
        session.open(withTune(project, 1));
        QVERIFY(settles(session));
        VERIFY_CONTAINS(session.tunes().at(1).status.error, "450");
        switchTo(session, 2);
        QVERIFY(!session.design());
        QVERIFY(settles(session));
        QVERIFY(!session.design() && session.tunes().at(0).design);
    }

    void aChangeToTheCabinReachesEveryTune() {
        Session session;
        session.open(twoTunes());
        QVERIFY(settles(session));
        const std::vector<Tune> before = session.project().tunes();
        session.editCabin(
            [](Cabin& cabin) { std::swap(cabin.positions[0].seat, cabin.positions[1].seat); },
            "Group seats");
        for (const Tune& tune : session.project().tunes())
            QVERIFY(!tune.filters && tune.settings.seatWeights.empty());
        session.undo();
        QVERIFY(session.project().tunes() == before);

        switchTo(session, 1);
        session.setMeasured({}, "Start over");
        QCOMPARE(session.tunes().size(), 2u);
        QVERIFY(session.project().tunes().back().settings.picksHz.empty() && !session.isWorking());
    }

    void aVerificationStaysWithItsTune() {
        Project project = twoTunes();
        project.changeEveryTune(
            [](Tune& tune) { tune.filters = plainPreset(tune.label.id, "").filters; });
        const auto verified = std::make_shared<const StoredVerification>(
            StoredVerification{digestOf(*project.filters), {}});
        addVerification(project, verified);
        selectTune(project, 1);
        QVERIFY(!latestVerification(project));
        for (int count = 0; count < 2 * maxVerifications; ++count)
            addVerification(project, std::make_shared<const StoredVerification>(
                                         StoredVerification{std::to_string(count), {}}));
        QCOMPARE(std::ssize(project.verifications), maxVerifications);
        QVERIFY(!latestVerification(project)); // the stale ones may have been another tune's
        QCOMPARE(latestVerification(withTune(project, 2)), verified);
    }

    void pushingAllWaitsForTheDesignsUnlessAnEditComesFirst() {
        BoardProcess process;
        QVERIFY(process.start());
        Workspace workspace;
        workspace.board.connectTo(process.port());
        QTRY_VERIFY_WITH_TIMEOUT(workspace.board.state(), 60000);
        int offers = 0;
        connect(&workspace.pushingAll, &PushAllControl::offered, this,
                [&](const PushAllControl::Offer& offer) {
                    ++offers;
                    workspace.pushingAll.accept(offer);
                });
        workspace.session.open(twoTunes());
        workspace.pushingAll.request();
        QVERIFY(workspace.pushingAll.isWaiting());
        switchTo(workspace.session, 1);
        QVERIFY(!workspace.pushingAll.isWaiting());

        workspace.pushingAll.request();
        QCOMPARE(offers, 0);
        const auto holding = [&](int index) {
            return workspace.pushingAll.holding(workspace.session.tunes().at(index));
        };
        QTRY_COMPARE_WITH_TIMEOUT(holding(0), PushAllControl::Holding::Playing, 60000);
        QCOMPARE(holding(1), PushAllControl::Holding::Stored);
        QCOMPARE(offers, 1);
    }

    void nothingIsSentUnlessEveryTunePasses() {
        BoardProcess board;
        QVERIFY(board.start({"--outputs", "2"}));
        PresetFilters loud = plainPreset(1, "Loud");
        loud.filters.paths[0][0].direct = 1000;
        PresetFilters late = plainPreset(1, "Late");
        late.filters.channels[0].delayMs = 101;
        PresetFilters crossed = plainPreset(1, "Crossed");
        crossed.filters.channels[0].highPass = Crossover{2500};
        for (const auto& [second, reason] : {std::pair(plainPreset(4, "Fifth"), "preset 5"),
                                             {plainPreset(0, "Same"), "Two tunes"},
                                             {plainPreset(1, "Wide", 3), "3 outputs"},
                                             {loud, "amplifies by 60 dB"},
                                             {late, "\"Late\". The design does not fit"},
                                             {crossed, "\"First\" has no crossover on output 1"}}) {
            const std::vector presets{plainPreset(0, "First"), second};
            VERIFY_CONTAINS(errorFrom([&] { pushPresets(presets, board.port()); }), reason);
            QCOMPARE(filledPresets(board), 0);
        }
        pushPresets({crossed, plainPreset(0, "First")}, board.port(), {},
                    dsp::CrossoverRemoval::Allowed);
        QCOMPARE(filledPresets(board), 2);
    }

    void aFailurePartOfTheWaySaysWhatTheBoardHolds() {
        BoardProcess board;
        QVERIFY(board.start());
        const std::vector presets{plainPreset(0, "First"), plainPreset(2, "Second")};
        const QString blocked = board.stateFolder() + "/preset-3.bin";
        QVERIFY(QDir().mkpath(blocked));
        const QString error = errorFrom([&] { pushPresets(presets, board.port()); });
        VERIFY_CONTAINS(error, "stopped at \"Second\"");
        VERIFY_CONTAINS(error, "now holds \"First\" in preset 1 (selected).");

        // The second try does not send, and so does not play, what the board has.
        QVERIFY(QDir().rmdir(blocked));
        double firstFraction = -1;
        const Progress watched([&](double fraction) {
            firstFraction = firstFraction < 0 ? fraction : firstFraction;
            return true;
        });
        QCOMPARE(pushPresets(presets, board.port(), watched).status.activePreset, 2);
        VERIFY_AT_LEAST(firstFraction, 0.5);
    }
};

EVENSEAT_TEST(TuneSessionTest)
#include "tune_session_test.moc"
