#include "app/formats/import/curve_file.h"
#include "app/formats/import/readers/importers.h"
#include "app/formats/io/audio_file.h"
#include "core/signal/frequency_grid.h"
#include "tests/app/formats/response_samples.h"
#include "tests/support/checks.h"
#include "tests/support/file_bytes.h"
#include "tests/support/fourier_sum.h"
#include "tests/support/paths.h"
#include "tests/support/programs.h"

#include <QRegularExpression>
#include <QStringEncoder>
#include <QTemporaryDir>
#include <QtEndian>

#include <random>

using namespace evenseat;
using namespace evenseat::test;

namespace {

Samples noise(std::mt19937& random, std::size_t count) {
    Samples samples(count);
    for (float& sample : samples)
        sample = std::ldexp(float(int(random() % 2000001) - 1000000), -20 - int(random() % 20));
    return samples;
}

QString warningsOf(const ResponseFacts& facts) {
    std::string text = facts.timingWarning;
    for (const std::string& warning : facts.warnings)
        text += warning;
    return QString::fromStdString(text);
}

Complex responseAt(const ResponseFile& file, double hz) {
    return fourierSum(file.channels.front(), file.rateHz, hz) *
           delayResponse(hz, file.startS.value_or(0));
}

/// Of a response that was written at these frequencies and read back, at others in the bass.
double rebuiltErrorDb(const std::vector<double>& hz, const std::function<Complex(double)>& truth) {
    const ResponseFile file = parseFrequencyResponse(frequencyText(hz, truth), "a");
    double error = 0;
    double power = 0;
    for (const double between : logSpacedHz({40, 300}, 37)) {
        error += std::norm(responseAt(file, between) - truth(between));
        power += std::norm(truth(between));
    }
    return powerToDb(error / power);
}

} // namespace

class ReadersTest : public QObject {
    Q_OBJECT

    QTemporaryDir folder_;

    QString saved(const QString& name, const QByteArray& bytes) const {
        writeBytes(folder_.filePath(name), bytes);
        return folder_.filePath(name);
    }

    QString sample(const QString& name) const {
        QString path = referencePath("samples/" + name);
        if (!name.endsWith(".gz"))
            return path;
        runHostProgram("gzip", {"-df", saved("unpacked.txt.gz", readBytes(path))});
        return folder_.filePath("unpacked.txt");
    }

private slots:
    void realFilesReadAsTheirIndexSays() {
        SKIP_WITHOUT_REFERENCE();
        const auto stated = [](const QString& reading, const QString& pattern) {
            return QRegularExpression(pattern).match(reading).captured(1).toDouble();
        };
        const QRegularExpression peaks("peak index (\\d+) = (\\S+); sample 1000 = ([^;]+)");
        int responses = 0;
        int curves = 0;
        for (const QString& line :
             QString(readBytes(referencePath("samples/INDEX.tsv"))).split('\n')) {
            const QString reading = line.section('\t', -1);
            const bool isCurve = reading.contains(" columns; ");
            if (!isCurve && !reading.contains(peaks))
                continue;
            const QString path = sample(line.section('\t', 0, 0));
            const QJsonObject json = runCli({"inspect", path, "--json"}).json();
            if (isCurve) {
                QCOMPARE(json["rows"].toDouble(), stated(reading, "(\\d+) rows"));
                for (const QString end : {"first", "last"}) {
                    VERIFY_NEAR(json[end + "_hz"].toDouble(), stated(reading, end + " (\\S+)"),
                                1e-5);
                    QCOMPARE(json[end + "_db"].toDouble(),
                             stated(reading, end + " \\S+ Hz = (\\S+)"));
                }
                ++curves;
                continue;
            }
            const ResponseFile file = readResponseFile(path);
            QCOMPARE(json["rate"].toDouble(), stated(reading, "(\\d+) Hz"));
            QCOMPARE(json["samples"].toDouble(), stated(reading, "(\\d+) (?:samples|frames)"));
            QCOMPARE(json["peak_index"].toDouble(), stated(reading, peaks.pattern()));
            VERIFY_NEAR(json["zero_index"].toDouble(), stated(reading, "t=0 at index ([\\d.]+)"),
                        1e-3);
            int channel = 0;
            for (const auto& match : peaks.globalMatch(reading)) {
                const Samples& samples = file.channels.at(channel++);
                QCOMPARE(peakIndexOf(samples), match.captured(1).toULong());
                VERIFY_NEAR(samples[peakIndexOf(samples)] / match.captured(2).toDouble(), 1, 1e-6);
                VERIFY_NEAR(samples[1000] / match.captured(3).toDouble(), 1, 1e-6);
            }
            QCOMPARE(json["channels"].toInt(), channel);
            ++responses;
        }
        VERIFY_AT_LEAST(responses, 6);
        VERIFY_AT_LEAST(curves, 11);
    }

    void rewTextAndWavOfOneTakeAgree() {
        SKIP_WITHOUT_REFERENCE();
        const QString packed = "rew-impulse-text/car_w_L.ir-text.txt.gz";
        const ResponseFile text = readResponseFile(sample(packed));
        const ResponseFile wav = readResponseFile(sample("ir-wav/rew_car_w_L_no-t0.wav"));
        QVERIFY(text.channels == wav.channels);
        QCOMPARE(warningsOf(text), "");
        VERIFY_CONTAINS(warningsOf(wav), "exactly 1 s");
        VERIFY_CONTAINS(runCli({"inspect", referencePath("samples/" + packed)}).errors, "Unpack");
    }

    void binaryFormatsComeBackExactlyWhateverTheirName() {
        std::mt19937 random(1);
        for (int trial = 0; trial < 30; ++trial) {
            const Samples samples = noise(random, 1 + random() % 500);
            const int rateHz = 1000 + int(random() % 191000);
            for (const QByteArray& bytes : {artaPir(samples, rateHz), mlssaTim(samples, rateHz),
                                            encodeWav({rateHz, {samples}})}) {
                const ResponseFile file =
                    readResponseFile(saved(trial % 2 ? "é.TXT" : "a.wav", bytes));
                QCOMPARE(file.rateHz, rateHz);
                QVERIFY(file.channels == std::vector<Samples>{samples});
            }
        }
        VERIFY_NEAR(parseMlssaTim(mlssaTim({1}, 1e6 / 13.25), "a").rateHz, 75471.698, 0.01);
    }

    void allWaysOfSavingRewTextReadAlike() {
        using Converter = QStringConverter;
        const std::vector<std::pair<QString, QString>> changes{
            {"\n", "\r\n"},  {".", ","},   {"\n", "\n\n"},  {"\n", ";;\n"},
            {" //", "\t//"}, {"E-", "e-"}, {"\n", " \t\n"}, {"* Imp", "My car\n2026-05-01\n* Imp"}};
        std::mt19937 random(2);
        for (int trial = 0; trial < 60; ++trial) {
            // The first few are long enough to be decoded in stretches.
            const Samples samples = noise(random, trial < 10 ? 25000 : 1 + random() % 50);
            const double rateHz = std::array{44100, 48000, 96000, 1200}[random() % 4];
            const double startS = -double(random() % 100000) / 99991;
            QString text = rewImpulseText(samples, rateHz, startS);
            for (const auto& [from, to] : changes)
                if (random() % 3 == 0 && !(to == ";;\n" && text.contains('\r')))
                    text.replace(from, to);
            if (random() % 4 == 0)
                text.replace('\n', '\r');
            const auto encoding =
                std::array{Converter::Utf8, Converter::Utf16LE, Converter::Utf16BE,
                           Converter::Latin1, Converter::Utf32LE}[trial % 5];
            const bool marked = encoding == Converter::Utf32LE || trial / 5 % 2 == 1;
            const ResponseFile file = readResponseFile(
                saved("a.frd", QStringEncoder(encoding, marked ? Converter::Flag::WriteBom
                                                               : Converter::Flag::Default)
                                   .encode(text.trimmed())));
            QVERIFY2(file.channels == std::vector<Samples>{samples}, qPrintable(text.left(500)));
            QCOMPARE(file.rateHz, rateHz);
            QCOMPARE(file.startS, startS);
        }
    }

    void rewNotesAreHeeded() {
        const auto read = [](const QString& notes, double peak = 0.25) {
            return parseRewImpulseText(rewImpulseText({-1, 0.5}, 48000, 0, notes, peak).toUtf8(),
                                       "a");
        };
        QCOMPARE(read("* IR is normalised\n").channels[0], Samples({-0.25, 0.125}));
        QCOMPARE(read("* IR is not normalised\n").channels[0], Samples({-1, 0.5}));
        VERIFY_CONTAINS(warningsOf(read("* IR is normalised\n", 0)), "level is lost");
        VERIFY_CONTAINS(warningsOf(read("* IR window has been applied\n")), "windowed");
        VERIFY_CONTAINS(warningsOf(read("* IR is the min phase version\n")), "minimum-phase");
        VERIFY_CONTAINS(warningsOf(read("* Excitation: 1 sweep with no timing reference\n")),
                        "no timing reference");
    }

    void faultsAreNamed_data() {
        QTest::addColumn<QByteArray>("bytes");
        const auto row = [](const char* message, const QByteArray& bytes) {
            QTest::newRow(message) << bytes;
        };
        const auto rew = [](const char* from, const char* to) {
            return rewImpulseText({0.5, 0.25, 0.125}, 1000, 0).toUtf8().replace(from, to);
        };
        const auto tim = [](int offset, auto value) {
            QByteArray bytes = mlssaTim({1, 2}, 48000);
            qToLittleEndian(value, bytes.data() + offset);
            return bytes;
        };
        row("holds 3 of its 29000 samples", rew("3 // R", "29000 // R"));
        row("lasts over 30 s", rew("3 // R", "99999999999 // R"));
        row("is past the response length", rew("3 // R", "2 // R"));
        row("Line 11 of", rew("0.25", "0.2x5"));
        row("Line 10 of", rew("0.5", "NaN"));
        row("Line 8 of", rew("0 // Start", "soon // Start"));
        row("from t=0", rew("0 // Start", "1e9 // Start"));
        row("does not state its sample interval", QByteArray("1.5E-3\n").repeated(30));
        row("sample rate outside", tim(6, 0.0F));
        row("lasts over", tim(10, 0xFFFFFFFFU));
        row("cut off", tim(10, 3));
        row("not numbers", tim(14, INFINITY));
        row("MLSSA .FRQ", tim(0, 0xFFFFBCDEU));
        row("cannot serve a multi-seat design", "20 70\n30 71\n");
        row("compressed", "\x1f\x8b\x08");
        row(".mdat", "\xac\xed");
    }
    void faultsAreNamed() {
        QFETCH(QByteArray, bytes);
        VERIFY_CONTAINS(errorFrom([&] { readResponseFile(saved("a.txt", bytes)); }),
                        QTest::currentDataTag());
    }

    void aFrequencyResponseKeepsItsLevelAndDelay() {
        std::vector<double> evenHz;
        for (double hz = 0; hz < 600; hz += 0.732)
            evenHz.push_back(hz);
        for (const double delayS : {-0.02, 0.0, 0.0123, 0.3, 1.0}) {
            const Samples samples = ringing(3, 3000, 0);
            const auto truth = [&](double hz) {
                return 1000.0 * fourierSum(samples, 3000, hz) * delayResponse(hz, delayS);
            };
            VERIFY_AT_MOST(rebuiltErrorDb(logSpacedHz({10, 1400}, 96), truth), -45);
            if (delayS < 0.5) // a longer one looks just like a shorter one on this grid
                VERIFY_AT_MOST(rebuiltErrorDb(evenHz, truth), -55);
        }
    }

    void aRealRoomSurvivesRewsUsualGrid() {
        SKIP_WITHOUT_REFERENCE();
        for (const QString name :
             {"lab/s1_p1", "lab/s3_p30", "listening-room/s2_p2", "car-door/s1_p1"}) {
            const ResponseFile room = readResponseFile(referencePath("data/" + name + ".wav"));
            const auto truth = [&](double hz) { return responseAt(room, hz); };
            const double errorDb = rebuiltErrorDb(logSpacedHz({20, 500}, 96), truth);
            qInfo("%s: %.1f dB", qPrintable(name), errorDb);
            VERIFY_AT_MOST(errorDb, -30);
        }
    }

    void aPoorGridIsPointedOut() {
        const Samples samples = ringing(4, 3000, 0.01);
        const auto warnings = [&](Band band, double perOctave, const QByteArray& notes = {}) {
            const auto truth = [&](double hz) { return fourierSum(samples, 3000, hz); };
            return warningsOf(parseFrequencyResponse(
                notes + frequencyText(logSpacedHz(band, perOctave), truth), "a"));
        };
        QCOMPARE(warnings({20, 500}, 48, "* Smoothing: 1/48 octave\n"), "");
        VERIFY_CONTAINS(warnings({20, 500}, 6), "too far apart");
        VERIFY_CONTAINS(warnings({20, 120}, 96), "covers only 20 to 120 Hz");
        VERIFY_CONTAINS(warnings({20, 500}, 96, "* Smoothing: 1/6 octave\n"), "smoothed");
    }

    void realFrequencyResponsesPassThroughTheirRows() {
        SKIP_WITHOUT_REFERENCE();
        for (const QString name : {"rew540_sub.txt", "car_midbass_utf8.txt"}) {
            const CurveFile curve = readCurve(sample("freq-response/" + name));
            const ResponseFile file = readResponseFile(sample("freq-response/" + name));
            QCOMPARE(warningsOf(file), "");
            double error = 0;
            double power = 0;
            for (std::size_t row = 0; row < curve.phaseDeg.size(); row += 5) {
                const Complex stated =
                    std::polar(dbToGain(curve.levels.db[row]), curve.phaseDeg[row] * pi / 180);
                error += std::norm(responseAt(file, curve.levels.hz[row]) - stated);
                power += std::norm(stated);
            }
            VERIFY_AT_MOST(powerToDb(error / power), -40);
        }
    }
};

EVENSEAT_TEST(ReadersTest)
#include "readers_test.moc"
