#include "app/formats/io/audio_file.h"
#include "app/formats/project/project_file.h"
#include "app/formats/project/sections.h"
#include "app/project/verifications.h"
#include "core/room/simulated_cabin.h"
#include "tests/support/board_process.h"
#include "tests/support/checks.h"
#include "tests/support/fourier_sum.h"
#include "tests/support/jack_room.h"
#include "tests/support/paths.h"
#include "tests/support/programs.h"

#include <QJsonArray>
#include <QJsonDocument>
#include <QStandardPaths>

using namespace evenseat;
using namespace evenseat::test;

namespace {

QString firstCause(const ProgramRun& run) {
    return run.json()["causes"].toArray().at(0)["name"].toString();
}

QJsonArray storedIn(const QString& project) {
    return runCli({"inspect", project, "--json"}).json()["verifications"].toArray();
}

/// The laptop feeds evenseat-board, which feeds jconvolver's speakers and two microphones.
struct Car {
    explicit Car(const CabinModel& model = {2, 2, 1}) {
        const Measurement cabin = simulateCabin(model, JackRoom::rateHz);
        const int speakers = int(cabin.cabin.speakers.size());
        for (int position = 1; position <= 2; ++position)
            for (int speaker = 1; speaker <= speakers; ++speaker)
                writeWav(folder.filePath(QString("s%1_p%2.wav").arg(speaker).arg(position)),
                         {JackRoom::rateHz, {cabin.responses[position - 1][speaker - 1]}});
        room.emplace(folder.path(), speakers, 2);
        board.startInRoom();
    }
    ~Car() { board.stop(); }

    QStringList measuring(const char* outputs = "1,2") const {
        return {"measure",
                "--device",
                BoardProcess::deviceName,
                "--input-device",
                JackRoom::deviceName,
                "--port",
                board.port(),
                "--outputs",
                outputs,
                "--inputs",
                "1,2",
                "--order",
                "15",
                "-o",
                project};
    }
    ProgramRun askBoard(const char* action) const {
        return runCli({"board", action, "--port", board.port(), "--json"});
    }

    QTemporaryDir folder;
    QString project = folder.filePath("car.evenseat");
    std::optional<JackRoom> room;
    BoardProcess board;
};

} // namespace

class VerifyTest : public QObject {
    Q_OBJECT

private slots:
    void theWholeJobAgreesWithThePredictionThroughJack() {
        if (!JackRoom::isInstalled())
            QSKIP("JACK or jconvolver is not installed");
        Car car;
        car.room->freewheel();
        VERIFY_SUCCEEDS(runCli(car.measuring()));
        VERIFY_SUCCEEDS(runCli({"design", car.project, "-o", car.project}));
        VERIFY_CONTAINS(runCli({"verify", car.project}).errors, "holds no filters");
        VERIFY_SUCCEEDS(runCli({"push", car.project, "--port", car.board.port()}));

        for (const char* outputs : {"1", "1,2"}) {
            const ProgramRun run = runCli({"verify", car.project, "--outputs", outputs, "--json"});
            VERIFY_SUCCEEDS(run);
            const QJsonArray positions = run.json()["positions"].toArray();
            QCOMPARE(positions.size(), 2);
            for (const QJsonValue position : positions) {
                const double differenceDb = position["difference_db"].toDouble(NAN);
                const double offsetDb = position["level_offset_db"].toDouble(NAN);
                qInfo("Inputs %s: %.3f dB RMS, level %+.3f dB", outputs, differenceDb, offsetDb);
                VERIFY_AT_MOST(std::hypot(differenceDb, offsetDb), 0.5);
            }
            QCOMPARE(run.json()["simulated"].toBool(), false);
        }

        VERIFY_SUCCEEDS(car.askBoard("bypass"));
        const ProgramRun bypassed = runCli({"verify", car.project, "--json"});
        QCOMPARE(firstCause(bypassed), "board_bypassed");
        VERIFY_AT_LEAST(bypassed.json()["difference_db"].toDouble(), 1);
    }

    void aThreeWayCarAgreesOverTheFullRangeThroughJack() {
        if (!JackRoom::isInstalled())
            QSKIP("JACK or jconvolver is not installed");
        Car car({.seats = 2, .positionsPerSeat = 1, .system = SpeakerSystem::ThreeWay});
        car.room->freewheel();
        VERIFY_SUCCEEDS(runCli(car.measuring("1-7") +
                               QStringList{"--role", "1,2=woofer", "--role", "3,4=midrange",
                                           "--role", "5,6=tweeter", "--role", "7=subwoofer",
                                           "--side", "1,3,5=left", "--side", "2,4,6=right"}));
        VERIFY_SUCCEEDS(runCli({"design", car.project, "--range", "full", "-o", car.project}));
        VERIFY_SUCCEEDS(runCli({"push", car.project, "--port", car.board.port()}));
        for (const char* outputs : {"1", "2", "1,2"}) {
            const ProgramRun run =
                runCli({"verify", car.project, "--outputs", outputs, "--save", "--json"});
            VERIFY_SUCCEEDS(run);
            QVERIFY(run.json()["agrees"].toBool());
            const QJsonObject range = run.json()["full_range"].toObject();
            QCOMPARE(range["low_hz"].toDouble(), 40);
            QCOMPARE(range["high_hz"].toDouble(), 12000);
            const double errorDb = std::hypot(range["difference_db"].toDouble(NAN),
                                              range["level_offset_db"].toDouble(NAN));
            qInfo("Inputs %s: %.3f dB RMS, level included", outputs, errorDb);
            VERIFY_AT_MOST(errorDb, 0.5);
        }
        const QJsonArray stored = storedIn(car.project);
        QCOMPARE(stored.size(), 3);
        QCOMPARE(stored[0]["simulated"], false);
        QCOMPARE(stored[0]["played_on_computer"], false);
    }

    void aStoredVerificationGoesStaleWithItsFilters() {
        if (QStandardPaths::findExecutable("pdftotext").isEmpty())
            QSKIP("pdftotext is not installed");
        const QTemporaryDir folder;
        const QString path = folder.filePath("car.evenseat");
        const auto firstPage = [&] {
            const QString pdf = path + ".pdf";
            const ProgramRun run = runCli({"report", path, "-o", pdf});
            return run.exitCode != 0 ? run.errors
                                     : runProgram("pdftotext", {"-l", "1", pdf, "-"})
                                           .output.normalized(QString::NormalizationForm_KC)
                                           .simplified();
        };
        VERIFY_SUCCEEDS(
            runCli({"simulate", "--seat-count", "2", "--positions-per-seat", "1", "-o", path}));
        VERIFY_SUCCEEDS(runCli({"design", path, "-o", path}));
        VERIFY_SUCCEEDS(runCli({"verify", path, "--inputs", "2"}));
        QVERIFY(storedIn(path).isEmpty());
        for (int repeat = 0; repeat < 2; ++repeat)
            VERIFY_SUCCEEDS(runCli({"verify", path, "--inputs", "2", "--save"}));
        const QJsonArray stored = storedIn(path);
        QCOMPARE(stored.size(), 1);
        QCOMPARE(stored[0]["stale"], false);
        QCOMPARE(stored[0]["simulated"], true);
        QCOMPARE(stored[0]["positions"].toArray(), QJsonArray{2});
        const QString page = firstPage();
        for (const char* part :
             {"verified in simulation only", "After (simulated)", "only predicted"})
            VERIFY_CONTAINS(page, part);

        Project project = loadProject(path);
        StoredVerification failed = *project.verifications.front();
        failed.verification.agrees = false;
        for (const int position : {1, 2}) { // only position 2 has passed since
            failed.verification.positions.front().position = position;
            Project mixed = project;
            mixed.verifications.insert(mixed.verifications.begin(),
                                       std::make_shared<const StoredVerification>(failed));
            saveProject(mixed, path);
            QCOMPARE(firstPage().contains("did not pass"), position == 1);
        }

        project.filters->choices.push_back({"Words do not change the sound."});
        saveProject(project, path);
        QCOMPARE(storedIn(path).at(0)["stale"], false);
        project.filters->channels.back().delayMs += 0.1;
        saveProject(project, path);
        QCOMPARE(storedIn(path).at(0)["stale"], true);
        const QString stalePage = firstPage();
        for (const char* part : {"not verified", "Stale", "After (only predicted)"})
            VERIFY_CONTAINS(stalePage, part);

        // A curve that does not match its frequencies is refused.
        ZipEntries entries = projectEntries(project);
        QJsonObject outcome = QJsonDocument::fromJson(entries.back().second).object();
        outcome["hz"] = QJsonArray{40, 300};
        entries.back().second = QJsonDocument(outcome).toJson();
        QFile damaged(path);
        QVERIFY(damaged.open(QIODevice::WriteOnly) && writeZip(entries, damaged));
        damaged.close();
        VERIFY_CONTAINS(runCli({"inspect", path}).errors, "seats[0].measured_db");
    }

    void crossoversStayOnThroughTheWholeJob() {
        if (!JackRoom::isInstalled())
            QSKIP("JACK or jconvolver is not installed");
        Car car;
        car.room->freewheel();
        VERIFY_SUCCEEDS(runCli(car.measuring()));
        VERIFY_SUCCEEDS(runCli({"design", car.project, "-o", car.project}));
        Project project = loadProject(car.project);
        project.filters->channels = {{.gainDb = -2, .eq = {{90, -6, 2}}, .lowPass = Crossover{200}},
                                     {.delayMs = 3, .inverted = true, .highPass = Crossover{200}}};
        const QString crossed = car.folder.filePath("crossed.evenseat");
        saveProject(project, crossed);

        // Nothing sounds until something is known to play the crossovers.
        const QStringList pushBass{"push", car.project, "--port", car.board.port()};
        VERIFY_SUCCEEDS(runCli(pushBass));
        VERIFY_CONTAINS(runCli({"verify", crossed}).errors, "may not protect");
        const ProgramRun direct = runCli(
            {"verify", crossed, "--port", "none", "--device", JackRoom::deviceName, "--json"});
        VERIFY_SUCCEEDS(direct);
        VERIFY_CONTAINS(direct.output, "played on this computer");
        VERIFY_AT_MOST(direct.json()["difference_db"].toDouble(NAN), 0.5);

        VERIFY_SUCCEEDS(runCli({"push", crossed, "--port", car.board.port()}));
        VERIFY_AT_MOST(runCli({"verify", crossed, "--json"}).json()["difference_db"].toDouble(NAN),
                       0.5);
        VERIFY_CONTAINS(runCli(pushBass).errors, "crossover on outputs 1 and 2");

        // Behind those crossovers, each speaker measures as it did without them.
        QStringList again = car.measuring();
        again.back() = car.folder.filePath("again.evenseat");
        VERIFY_CONTAINS(runCli(again).errors, "keeps the bass from output 2");
        VERIFY_SUCCEEDS(runCli(again + QStringList{"--safe-band", "2=60:24000"}));
        const Measurement first = *project.measurement;
        const Measurement second = *loadProject(again.back()).measurement;
        for (const double hz : {80, 120, 200, 400}) {
            const auto secondOverFirstSpeaker = [&](const Measurement& taken) {
                return fourierSum(taken.responses[0][1], taken.rateHz, hz) /
                       fourierSum(taken.responses[0][0], taken.rateHz, hz);
            };
            const double error =
                std::abs(secondOverFirstSpeaker(second) / secondOverFirstSpeaker(first) - 1.0);
            qInfo("At %g Hz the two measurements are %.1f dB apart", hz, gainToDb(error));
            VERIFY_AT_MOST(gainToDb(error), -60);
        }
        VERIFY_SUCCEEDS(runCli(pushBass + QStringList{"--remove-crossovers"}));
    }

    void aKilledHostLeavesTheBoardMutedAndAnInterruptedOneDoesNot() {
        if (!JackRoom::isInstalled())
            QSKIP("JACK or jconvolver is not installed");
        Car car;
        VERIFY_SUCCEEDS(runCli({"design", car.folder.path(), "-o", car.project}));
        VERIFY_SUCCEEDS(runCli({"push", car.project, "--port", car.board.port()}));

        // The host's stream, and with it its ports, opens only once the board has its route.
        const QString cli = builtPath("bin/evenseat-cli");
        QProcess host;
        car.room->server().startClient(host, cli, car.measuring() + QStringList{"--periods", "32"},
                                       4);
        QCOMPARE(QProcess::execute("sh", {"-c", QString("kill -INT %1").arg(host.processId())}), 0);
        QVERIFY(host.waitForFinished());
        QTest::qWait(2500); // a lease would have run out
        QCOMPARE(car.askBoard("status").json()["mode"].toString(), "enabled");

        // A killed client stalls its JACK server, which the board would take for a lost sound card.
        // So this host plays to a server of its own, as a laptop would.
        JackServer laptop("evenseat-test-laptop");
        laptop.start();
        laptop.startClient(host, cli,
                           {"measure", "--device", "system", "--port", car.board.port(),
                            "--outputs", "1,2", "--inputs", "1", "--periods", "32", "-o",
                            car.folder.filePath("never.evenseat")},
                           3);
        host.kill();
        QVERIFY(host.waitForFinished());
        QTRY_COMPARE_WITH_TIMEOUT(car.askBoard("status").json()["mode"].toString(), "muted", 60000);
        VERIFY_CONTAINS(car.askBoard("status").output, "lost touch");
        VERIFY_CONTAINS(runCli({"verify", car.project, "--device", BoardProcess::deviceName,
                                "--port", car.board.port()})
                            .errors,
                        "The board is muted");
        QCOMPARE(car.askBoard("enable").json()["mode"].toString(), "enabled");
    }

    void verifiesTheSimulatedCabinAndARecording() {
        const QTemporaryDir folder;
        const QString project = folder.filePath("demo.evenseat");
        VERIFY_SUCCEEDS(runCli({"simulate", "-o", project}));
        VERIFY_CONTAINS(runCli({"verify", project}).errors, "no filters");
        VERIFY_SUCCEEDS(runCli({"design", project, "-o", project}));
        const ProgramRun run = runCli({"verify", project, "--inputs", "2", "--json"});
        VERIFY_SUCCEEDS(run);
        QVERIFY(run.json()["simulated"].toBool());
        VERIFY_AT_MOST(run.json()["difference_db"].toDouble(NAN), 0.5);
        QCOMPARE(runCli({"verify", project, "--take", "9"}).exitCode, 2);

        // The bare signal as its own recording measures as 0 dB.
        const QString signal = folder.filePath("test.wav");
        VERIFY_SUCCEEDS(runCli({"verify", project, "--excite", signal}));
        const ProgramRun flat =
            runCli({"verify", project, "--recording", signal, "--positions", "2", "--json"});
        VERIFY_SUCCEEDS(flat);
        const QJsonArray levels = flat.json()["positions"].toArray().at(0)["measured_db"].toArray();
        VERIFY_NEAR(levels.at(levels.size() / 2).toDouble(NAN), 0, 0.1);
    }
};

EVENSEAT_TEST(VerifyTest)
#include "verify_test.moc"
