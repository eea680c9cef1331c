#include "app/actions/input.h"
#include "app/formats/import/import_set.h"
#include "app/formats/import/mapping_file.h"
#include "app/formats/import/name_guess.h"
#include "app/formats/io/audio_file.h"
#include "core/analysis/peak_warnings.h"
#include "core/signal/frequency_grid.h"
#include "tests/app/formats/response_samples.h"
#include "tests/support/checks.h"
#include "tests/support/file_bytes.h"
#include "tests/support/fourier_sum.h"
#include "tests/support/paths.h"
#include "tests/support/programs.h"

#include <QDir>
#include <QJsonArray>
#include <QRegularExpression>
#include <QStringEncoder>
#include <QTemporaryDir>

#include <random>

using namespace evenseat;
using namespace evenseat::test;

namespace {

void saveWav(const QString& path, const std::vector<Samples>& channels, int rateHz = 4000) {
    QDir().mkpath(QFileInfo(path).path());
    writeWav(path, {rateHz, channels});
}

void saveWavs(const QStringList& paths) {
    for (int index = 0; index < paths.size(); ++index)
        saveWav(paths[index], {ringing(index, 4000, 0.003 * index)});
}

ProgramRun cli(const QString& line) {
    return runCli(line.split(' '));
}

QString problemsOf(const ImportPlan& plan) {
    return reviewImport(plan).layout.problems.join('\n');
}

} // namespace

class ImportTest : public QObject {
    Q_OBJECT

    std::optional<QTemporaryDir> folder_;

private slots:
    void init() { QVERIFY(QDir::setCurrent(folder_.emplace().path())); }
    void cleanup() { QDir::setCurrent(QDir::tempPath()); }

    /// Each is name=speaker|seat|position, with ? for a doubt.
    void guessesFromNames_data() {
        QTest::addColumn<QString>("set");
        for (const char* set :
             {"FL driver=Front left|Driver|; front left - passenger=Front left|Passenger|",
              "Sub_seat2=Subwoofer|2|; RR rear right 3=Rear right|Rear right|3",
              "w_L=Left woofer||; w-R (sw)=Right woofer||; m_L=Left midrange||; sw=Subwoofer||",
              "s1_p2=1||2; Speaker 02 Mic 10=2||10; spk3-pos4=3||4; s4_m2=4||2",
              "front left=Front left||; RightRear=Rear right||; centre=Centre||",
              "Driver/FL=Front left|Driver|; rear left/front right=Front right|Rear left|",
              "FL/driver=Front left|Driver|; FR/FR co-driver=Front right|Passenger|",
              "seat 1/Sub1=Subwoofer 1|1|; seat 2/sub 2=Subwoofer 2|2|",
              "FL 1=Front left||1; FL2=Front left||2; Sub 1=Subwoofer||1",
              "sub driver=Subwoofer|Driver|; sub rear left=Subwoofer|Rear left|",
              "left sub driver's seat 2=Left subwoofer|Driver|2; FLdriver=Front left|Driver|",
              "Golf 7 FL IR Jul 10=Front left||; Golf 7 FR IR Jul 10=Front right||",
              "FL rear passenger=Front left|Rear passenger|; rear left FR=Front right|Rear left|",
              "front left rear right=Front left|Rear right|?",
              "Sub 2=Subwoofer 2||?",
              "sub rear left=Rear left subwoofer||?",
              "FL RR=Front left|Rear right|?",
              "VL Fahrer=VL|Fahrer|?; Tür Beifahrer=Tür|Beifahrer|?",
              "LR driver=LR|Driver|?",
              "01 FL driver=Front left|Driver|; 02 FR driver=Front right|Driver|",
              "driver=|Driver|",
              "L+R=||",
              "=||"})
            QTest::newRow(set) << set;
    }
    void guessesFromNames() {
        QFETCH(QString, set);
        QStringList names;
        for (const QString& entry : set.split("; "))
            names << entry.section('=', 0, 0);
        QStringList results;
        for (const NameGuess& guess : guessFromNames(names))
            results << QString("%1=%2|%3|%4%5")
                           .arg(names[results.size()], guess.speaker, guess.seat, guess.position,
                                guess.doubt.isEmpty() ? "" : "?");
        QCOMPARE(results.join("; "), set);
    }

    void mixedFormatsAndRatesKeepTheirTimesAndLevels() {
        const auto delayS = [](int speaker) { return 0.002 + 0.00171 * speaker; };
        const auto path = [&](int speaker, double rateHz, double startS = 0) {
            return ringing(speaker, rateHz, delayS(speaker) - startS, 0.6 - startS);
        };
        saveWav("s1.wav", {path(1, 8000)}, 8000);
        writeBytes("s2.txt", rewImpulseText(path(2, 8000, -0.99993), 8000, -0.99993).toUtf8());
        writeBytes("s3.pir", artaPir(path(3, 4000), 4000));
        writeBytes("s4.TIM", mlssaTim(path(4, 12345.6), 12345.6));
        writeWithSndfile("s5.flac", path(5, 11025), 11025);
        writeWithSndfile("s6.aiff", path(6, 6000, -256.0 / 6000), 6000);
        writeBytes("s7.frd",
                   frequencyText(logSpacedHz({5, 2000}, 96), [samples = path(7, 8000)](double hz) {
                       return fourierSum(samples, 8000, hz) / 2.0;
                   }));
        saveWav("s8.wav", {path(8, 8000, 0.005)}, 8000);
        ImportPlan plan = guessImportPlan({"."});
        VERIFY_CONTAINS(reviewImport(plan).warnings.join(' '), "does not state where t=0 is");
        VERIFY_CONTAINS(reviewImport(plan).warnings.join(' '), "dB SPL");
        plan.rows[5].assignment.zeroSample = 256;
        plan.rows[6].assignment.gainDb = gainToDb(2);
        plan.rows[7].assignment.delayMs = 5;

        const Measurement measurement = importMeasurement(plan);
        QCOMPARE(measurement.rateHz, 12346);
        VERIFY_AT_MOST(measurement.responses[0][1].size(), 12346); // REW's second of lead is gone
        for (const double hz : {50, 110, 190, 280}) {
            const auto change = [&](int speaker) {
                return fourierSum(measurement.responses[0][speaker - 1], 12346, hz) /
                       fourierSum(path(speaker, 48000), 48000, hz);
            };
            VERIFY_NEAR(std::abs(change(1)), 1, 1e-3);
            for (int speaker = 2; speaker <= 8; ++speaker)
                VERIFY_NEAR(std::abs(change(speaker) - change(1)), 0, speaker == 7 ? 1e-2 : 1e-3);
        }
    }

    void rewsExportsOfOneTakeLandOnTheSameSamples() {
        SKIP_WITHOUT_REFERENCE();
        ImportPlan plan =
            guessImportPlan({referencePath("samples/ir-wav/rew_car_w_L_no-t0.wav"),
                             referencePath("samples/ir-wav/rew_car_w_L_t0-at-256.wav")});
        plan.rows[0].assignment = {.speaker = "a", .zeroSample = 95541};
        plan.rows[1].assignment = {.speaker = "b", .zeroSample = 256};
        const auto paths = importMeasurement(plan).responses[0];
        QCOMPARE(paths[0].size(), paths[1].size());
        QVERIFY(std::equal(paths[0].end() - 166859, paths[0].end(), paths[1].end() - 166859));
    }

    void namesMakeTheCabin() {
        saveWavs({"rear right/Sub.wav", "rear right/FR.wav", "rear right/RL.wav"});
        for (const QString speaker : {"Sub", "FR", "RL"})
            saveWav("driver/" + speaker + ".WAV", {ringing(1, 4000, 0), ringing(2, 4000, 0.01)});
        writeBytes("notes.txt", "Windows shut.");
        ImportPlan plan = guessImportPlan({"."});
        const Measurement measurement = importMeasurement(plan);
        const Cabin expected{
            {{.number = 1, .name = "Rear left", .side = Side::Left, .group = "rear"},
             {.number = 2, .name = "Front right", .side = Side::Right, .group = "front"},
             {.number = 3, .name = "Subwoofer", .role = Role::Subwoofer}},
            {{1, "Driver"}, {2, "Rear right"}},
            {{1, 1}, {2, 1}, {3, 2}}};
        QVERIFY(measurement.cabin == expected);
        QVERIFY(measurement.responses[1][0] == ringing(2, 4000, 0.01));
        QVERIFY(measurement.responses[2][1] == ringing(1, 4000, 0.003));

        plan.timeBases = TimeBases::Separate;
        const auto positions = importMeasurement(plan).cabin.positions;
        QCOMPARE(positions[0].timeBase, positions[1].timeBase);
        QVERIFY(positions[0].timeBase != positions[2].timeBase);
    }

    void anAcousticReferenceSeparatesThePositions() {
        for (const QString name : {"FL driver.txt", "FL passenger.txt"})
            writeBytes(
                name, rewImpulseText({1}, 4000, 0, "* 1 sweep using an acoustic timing reference\n")
                          .toUtf8());
        ImportPlan plan = guessImportPlan({"."});
        QVERIFY(!importMeasurement(plan).cabin.hasOneTimeBase());
        plan.timeBases = TimeBases::Shared;
        QVERIFY(importMeasurement(plan).cabin.hasOneTimeBase());
    }

    void whatIsMissingOrDoubledBarsTheImport() {
        saveWavs({"FL driver.wav", "FL passenger.wav", "FR driver.wav", "FR passenger.wav"});
        const ImportPlan whole = guessImportPlan({"."});
        QCOMPARE(problemsOf(whole), "");
        const auto with = [&](const Assignment& last) {
            ImportPlan plan = whole;
            plan.rows[0].assignment.output = 5;
            plan.rows[3].assignment = last;
            return errorFrom([&] { importMeasurement(plan); });
        };
        QCOMPARE(with({.speaker = " front  RIGHT", .seat = "passenger"}), "");
        VERIFY_CONTAINS(with({.used = false}), "Missing: Front right at Passenger");
        VERIFY_CONTAINS(with({.speaker = "Front right", .seat = "Driver"}),
                        "Each is Front right at Driver");
        VERIFY_CONTAINS(with({.seat = "Driver"}), "speaker is not known");
        VERIFY_CONTAINS(with({.speaker = "Front right"}), "seat is not known");
        VERIFY_CONTAINS(with({.speaker = "Front right", .output = 5, .seat = "Passenger"}),
                        "Output 5");
        VERIFY_CONTAINS(with({.speaker = "Front right", .seat = "Passenger", .delayMs = 29999}),
                        "over 30 s");
        saveWav("FL driver.wav", {{1}});
        VERIFY_CONTAINS(errorFrom([&] { importMeasurement(whole); }), "has changed");
    }

    void aMappingComesBackFromASpreadsheet() {
        const QStringList names{"=1+1", "@Tür", "a,b;c", "say \"hi\"", "1-2",
                                "'s",   "7",    "#1",    "-3 dB – “x”"};
        std::mt19937 random(5);
        const auto name = [&] { return names[qsizetype(random() % names.size())]; };
        for (int trial = 0; trial < 40; ++trial) {
            ImportPlan plan;
            for (int row = 0; row < 4; ++row)
                plan.rows.push_back({{{}, QDir::current().filePath(name())},
                                     {random() % 2 == 0, name(), int(random() % 33), name(), name(),
                                      random() % 99999 / 8.0, random() % 9999 / -1000.0, -1.5}});
            QString text = QString::fromUtf8(encodeMapping(plan, ".")).remove(QChar(0xfeff));
            QVERIFY(!text.contains(QRegularExpression("(^|[\\n,])\"?([=@+]|-3 d)")));
            if (trial % 2 == 1) { // with semicolons and decimal commas
                bool quoted = false;
                for (QChar& each : text)
                    if (quoted ^= each == '"'; !quoted)
                        each = each == ',' ? QChar(';') : each == '.' ? QChar(',') : each;
                text = "sep=;\nMy car;;\n" + text + ";;;\n";
            }
            const auto lines = parseMapping(
                QStringEncoder(trial % 3 == 0 ? QStringConverter::Utf16LE : QStringConverter::Utf8,
                               QStringConverter::Flag::WriteBom)
                    .encode(text),
                "a");
            QCOMPARE(lines.size(), plan.rows.size());
            for (std::size_t row = 0; row < lines.size(); ++row) {
                QCOMPARE(QDir::current().filePath(lines[row].file), plan.rows[row].source.path);
                QVERIFY2(lines[row].assignment == plan.rows[row].assignment, qPrintable(text));
            }
        }
    }

    void aBadMappingNamesTheLine_data() {
        QTest::addColumn<QByteArray>("bytes");
        const auto row = [](const char* message, const QByteArray& bytes) {
            QTest::newRow(message) << bytes;
        };
        row("no line of headings", "a.wav,FL\n");
        row("Line 2 of \"m.csv\" repeats the heading", "\nfile,speaker,Speaker\na.wav,FL,3");
        row("Line 3 of \"m.csv\" has \"loud\" under gain_db",
            "File;Speaker;Gain (dB)\r\n\r\na.wav;FL;loud");
        row("Line 2 of \"m.csv\" has a cell without", "file,speaker,gain_db\na.wav,FL,1,5");
        row("thousands or decimals", "file;speaker;zero_sample\na.wav;FL;95.541");
        row("Line 2 of \"m.csv\" opens a quote", "file,speaker\n\"a.wav,FL\nb.wav,FR");
        row("Line 2 of \"m.csv\" names \"b.wav\", which is not there", "file,speaker\nb.wav,FL");
        row("Line 2 of \"m.csv\" does not name a channel", "file,speaker\na.wav,FL");
        row("from 1 to 2", "file,speaker,channel\na.wav,FL,3");
    }
    void aBadMappingNamesTheLine() {
        QFETCH(QByteArray, bytes);
        saveWav("a.wav", {{1}, {0.5}});
        writeBytes("m.csv", bytes);
        VERIFY_CONTAINS(errorFrom([] { readMapping("m.csv"); }), QTest::currentDataTag());
    }

    void aMappingMaySpellNamesLooselyAndHaveOtherColumns() {
        saveWav("in/Tu\u0308r \u2013 links.wav", {{1}});
        writeBytes("m.csv",
                   "File name;Speaker;Gian\r\nin\\T\xfcr \x96 Links.wav;T\xfcr;3"); // Windows-1252
        const ImportPlan plan = readMapping("m.csv");
        QCOMPARE(importMeasurement(plan).cabin.speakerLabel(1), "Tür");
        VERIFY_CONTAINS(reviewImport(plan).warnings.join(' '), "column \"Gian\" is passed over");

        writeBytes("m.csv", "file,speaker\nTür - links.wav,FL");
        QCOMPARE(problemsOf(readMapping("m.csv", findImportFiles({"in"}))), "");
    }

    void theCommandExpandsWildcards() {
        saveWavs({"in/FL driver.wav", "in/FL passenger.wav", "in/FR driver.wav"});
        const ProgramRun run = cli("import in/FL*.wav");
        VERIFY_CONTAINS(run.output, "FL driver");
        VERIFY_CONTAINS(run.output, "FL passenger");
        QVERIFY(!run.output.contains("FR driver"));
        VERIFY_CONTAINS(cli("import in/RL*.wav").errors, "RL*.wav");
    }

    void theCommandGuessesIsCorrectedAndDesigns() {
        saveWavs({"in/FL driver.wav", "in/FL passenger.wav", "in/FR driver.wav", "in/last.wav"});
        const ProgramRun refused = cli("import in -o car");
        QCOMPARE(refused.exitCode, 1);
        VERIFY_CONTAINS(refused.errors, "Front right at Passenger");
        QVERIFY(!QFile::exists("car"));
        VERIFY_SUCCEEDS(cli("import in --write-map m.csv"));
        writeBytes("m.csv", readBytes("m.csv").replace("Last,,,", "front right,,passenger,"));
        VERIFY_CONTAINS(cli("import in --write-map m.csv").errors, "exists already");
        VERIFY_CONTAINS(cli("import --map m.csv -o in/last.wav").errors, "overwritten");
        const ProgramRun run = cli("import --map m.csv --time-base separate -o car --json");
        VERIFY_SUCCEEDS(run);
        QVERIFY(!run.json().contains("warnings"));
        QCOMPARE(run.json()["files"].toArray()[3].toObject()["position_number"].toInt(), 2);
        QVERIFY(!openInput("car").measurement->cabin.hasOneTimeBase());
        VERIFY_CONTAINS(cli("design car --method inverse -o car").output, "Front right");
        QCOMPARE(cli("import -o car").exitCode, 2);
    }

    void alignedAndNormalizedFilesAreWarnedOfEverywhere() {
        for (int index = 0; index < 4; ++index) {
            Samples samples = ringing(index, 4000, 0);
            const float peak = samples[peakIndexOf(samples)];
            samples.insert(samples.begin(), 4000 - peakIndexOf(samples), 0);
            for (float& sample : samples)
                sample /= peak;
            saveWav(QString("s%1_p%2.wav").arg(index / 2 + 1).arg(index % 2 + 1), {samples});
        }
        for (const char* line : {"import . -o car", "analyze .",
                                 "design . --method inverse -o other", "inspect car"}) {
            const QString output = cli(line).output;
            VERIFY_CONTAINS(output, "peaks at the same time");
            VERIFY_CONTAINS(output, "peaks at the same level");
        }
    }

    void realRoomsImportUnchangedAndWithoutAlarm() {
        SKIP_WITHOUT_REFERENCE();
        for (const QString name : {"lab", "lab-repeat", "listening-room", "car-door"}) {
            QStringList warnings;
            const Project project = openInput(referencePath("data/" + name), {}, warnings);
            const ImportPlan plan = guessImportPlan({referencePath("data/" + name)});
            QCOMPARE(warnings + reviewImport(plan).warnings, QStringList());
            QVERIFY(importMeasurement(plan) == *project.measurement);
        }
    }

    void aNumberedFolderTakesOtherFormatsOnlyWhereWavsFallShort() {
        saveWavs({"s1_p1.wav", "s1_p5.WAV"});
        writeBytes("s1_p1.txt", "A note.");
        writeBytes("s3_p1.pir", artaPir(ringing(7, 4000, 0), 4000));
        QStringList warnings;
        QCOMPARE(openInput(".", {}, warnings).measurement->cabin.speakers.size(), 1U);
        VERIFY_CONTAINS(warnings.join(' '), "s3_p1.pir\" is passed over");

        saveWavs({"s3_p5.wav"});
        const auto measurement = openInput(".").measurement;
        const Cabin expected{{{1}, {3}}, {{1}, {5}}, {{1, 1}, {5, 5}}};
        QVERIFY(measurement->cabin == expected);
        QVERIFY(measurement->responses[0][1] == ringing(7, 4000, 0));
    }
};

EVENSEAT_TEST(ImportTest)
#include "import_test.moc"
