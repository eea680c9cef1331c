// Several tunes in one project, through the real programs.

#include "app/formats/project/project_file.h"
#include "app/formats/project/sections.h"
#include "app/project/tunes.h"
#include "tests/support/board_process.h"
#include "tests/support/checks.h"
#include "tests/support/file_bytes.h"
#include "tests/support/programs.h"

#include <QStandardPaths>

using namespace evenseat;
using namespace evenseat::test;

class TuneCommandsTest : public QObject {
    Q_OBJECT

    QTemporaryDir folder_;
    const QString original_ = folder_.filePath("original.evenseat");
    const QString path_ = folder_.filePath("car.evenseat");

    ProgramRun run(const QString& command, const QStringList& options = {}) const {
        return runCli(QStringList{command, path_, "--json"} + options);
    }

    /// One field of every tune, joined by commas.
    QString listed(const char* field) const {
        QStringList values;
        for (const QJsonValue tune : run("inspect").json().value("tunes").toArray())
            values << tune[field].toVariant().toString();
        return values.join(',');
    }

private slots:
    void initTestCase() {
        VERIFY_SUCCEEDS(runCli({"simulate", "--speaker-count", "2", "--seat-count", "2",
                                "--positions-per-seat", "1", "-o", path_}));
        QCOMPARE(listed("name"), "Tune 1");
        VERIFY_SUCCEEDS(run("design", {"--tune", "Everyone", "--target", "car", "-o", path_}));
        VERIFY_SUCCEEDS(run("design", {"--tune", "<b>Driver", "--weight", "2=0", "--target", "flat",
                                       "--preset", "3", "-o", path_}));
        writeBytes(original_, readBytes(path_));
    }
    void init() { writeBytes(path_, readBytes(original_)); }

    void theListIsShownAndChanged() {
        QCOMPARE(listed("name"), "Everyone,<b>Driver");
        QCOMPARE(listed("preset"), "1,3");
        QCOMPARE(listed("current"), "false,true");
        QVERIFY(run("inspect", {"--tune", "everyone"})
                    .json()["settings"]
                    .toObject()["has_target"]
                    .toBool());
        VERIFY_CONTAINS(run("inspect", {"--tune", "Rear"}).errors, "Choose from \"Everyone\"");

        VERIFY_SUCCEEDS(run("tunes", {"--add", "Rear", "--preset", "1"}));
        QCOMPARE(listed("preset"), "2,3,1");
        for (const QStringList& refused : {QStringList{"--add", "rear"},
                                           {"--add", " "},
                                           {"--rename", QString(33, 'x')},
                                           {"--rename", "a\x01"},
                                           {"--preset", "5"},
                                           {"--preset", "none"}})
            QCOMPARE(run("tunes", refused).exitCode, 1);
        VERIFY_SUCCEEDS(run("tunes", {"--add", "Fourth"}));
        VERIFY_CONTAINS(run("tunes", {"--add", "Fifth"}).errors, "1 to 4 tunes");
        VERIFY_SUCCEEDS(run("tunes", {"--tune", "Everyone", "--remove"}));
        VERIFY_SUCCEEDS(run("tunes", {"--rename", "Last"}));
        QCOMPARE(listed("name"), "<b>Driver,Rear,Last");
    }

    void everyTuneComesBackFromItsFile() {
        Project project = loadProject(path_);
        QVERIFY(project.tunes().front().settings.target == carBassShelf());
        addTune(project, "Corrected");
        project.filters->drivers = {{0, 1}, {1, 0}};
        for (const int id : {1, 2, 3}) {
            const Project loaded =
                parseProject(zipped(projectEntries(withTune(project, id))), "car");
            QVERIFY(loaded.tunes() == project.tunes());
            QCOMPARE(loaded.tune.id, id);
        }
    }

    void aWrongListOfTunesIsNamed() {
        const ZipEntries whole = projectEntries(loadProject(path_));
        for (const auto& [from, to, message] :
             {std::array{R"("preset": 3)", R"("preset": 1)", "no preset of its own"},
              {R"("preset": 3)", R"("preset": 9)", "no preset 9"},
              {R"("preset": 3)", R"("preset": 0)", "tunes[1].preset"},
              {"<b>Driver", "EVERYONE", "cannot both be called"},
              {"<b>Driver", "a\\nb", "control character"},
              {R"("current_tune": 2)", R"("current_tune": 7)", "current_tune"}}) {
            ZipEntries entries = whole;
            entries.front().second.replace(from, to);
            VERIFY_CONTAINS(errorFrom([&] { parseProject(zipped(entries), "car"); }), message);
        }
    }

    void pushingAllDesignsWhatIsOutdatedAndEqualsSinglePushes() {
        VERIFY_SUCCEEDS(run("design", {"--safe-band", "1=30:500", "-o", path_}));
        QCOMPARE(listed("designed"), "false,true");
        BoardProcess all;
        BoardProcess single;
        QVERIFY(all.start() && single.start());
        const QStringList confirmed{"--remove-crossovers", "--port"};
        VERIFY_SUCCEEDS(run("push", confirmed + QStringList{all.port(), "--all"}));
        QCOMPARE(listed("designed"), "true,true");
        for (const char* name : {"Everyone", "<b>Driver"})
            VERIFY_SUCCEEDS(run("push", confirmed + QStringList{single.port(), "--tune", name}));
        const auto presetsOn = [](const BoardProcess& board) {
            return runCli({"board", "status", "--port", board.port(), "--json"})
                .json()
                .value("presets")
                .toArray();
        };
        const QJsonArray presets = presetsOn(all);
        QCOMPARE(presets, presetsOn(single));
        QCOMPARE(presets.size(), 2);
        QCOMPARE(presets.last()["preset"].toInt(), 3);
        QVERIFY(presets.last()["active"].toBool());
        QCOMPARE(run("push", confirmed + QStringList{all.port(), "--preset", "4"})
                     .json()["preset"]
                     .toInt(),
                 4);
    }

    void aChosenTuneIsExportedVerifiedAndReported() {
        const auto exported = [&](const QString& name) {
            run("export", {"--tune", name, "--format", "wav", "-o", folder_.filePath("wav")});
            return readBytes(folder_.filePath("wav/in1_s1.wav"));
        };
        QVERIFY(exported("Everyone") != exported("<b>Driver"));
        VERIFY_SUCCEEDS(run("verify", {"--tune", "Everyone", "--save"}));
        QCOMPARE(listed("verified"), "true,false");
        QCOMPARE(listed("current"), "false,true");

        if (QStandardPaths::findExecutable("pdftotext").isEmpty())
            QSKIP("pdftotext is not installed");
        VERIFY_SUCCEEDS(run("report", {"-o", path_ + ".pdf"}));
        const QString page = runProgram("pdftotext", {"-l", "1", path_ + ".pdf", "-"})
                                 .output.normalized(QString::NormalizationForm_KC)
                                 .simplified();
        for (const char* part : {"car: <b>Driver", "for preset 3", "not verified"})
            VERIFY_CONTAINS(page, part);
        QVERIFY(!page.contains("Stale"));
    }
};

EVENSEAT_TEST(TuneCommandsTest)
#include "tune_commands_test.moc"
