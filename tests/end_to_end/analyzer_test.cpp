#include "app/actions/analyzer.h"
#include "app/actions/input.h"
#include "app/actions/push.h"
#include "app/formats/io/audio_file.h"
#include "app/workflow/readiness.h"
#include "app/workflow/workspace.h"
#include "core/numeric/statistics.h"
#include "core/room/simulated_cabin.h"
#include "core/signal/fft.h"
#include "dsp_target/link/board_link.h"
#include "measurement/levels.h"
#include "measurement/signal/pink_noise.h"
#include "tests/support/board_process.h"
#include "tests/support/checks.h"
#include "tests/support/jack_room.h"

#include <QScopeGuard>
#include <QStandardPaths>

using namespace evenseat;
using namespace evenseat::test;

namespace {

constexpr int rateHz = JackRoom::rateHz;
constexpr float wireGain = 0.5;
constexpr double noiseDb = -20;

/// The left input plays through a known channel, and the right one through a low-pass.
Project knownDesign(double cutDb = -9) {
    Filters filters = Filters::silent(2, 2);
    filters.paths[0][0].direct = filters.paths[1][1].direct = 1;
    filters.channels = {
        {.gainDb = -6, .eq = {{200, 6, 4}, {1000, cutDb, 2}, {9000, 4, 1}}, .highPass = {{80}}},
        {.lowPass = {{5000}}}};
    const Measurement wires{.cabin = numberedCabin(2, 1), .responses = {{{1}, {1}}}};
    return {.measurement = std::make_shared<const Measurement>(wires), .filters = filters};
}

/// The power gain of knownDesign() from an input: its analog prototypes, bilinearly transformed.
double closedForm(int input, double hz) {
    const auto warped = [hz](double ownHz) {
        return std::tan(pi * hz / rateHz) / std::tan(pi * ownHz / rateHz);
    };
    if (input == 2)
        return std::pow(1 + std::pow(warped(5000), 4), -2);
    const auto peak = [&](double ownHz, double gainDb, double q) {
        const Complex s(0, warped(ownHz));
        const double a = std::pow(10, gainDb / 40);
        return std::norm((s * s + s * a / q + 1.0) / (s * s + s / (a * q) + 1.0));
    };
    return std::pow(10, -0.6) * peak(200, 6, 4) * peak(1000, -9, 2) * peak(9000, 4, 1) *
           std::pow(1 + std::pow(warped(80), -4), -2);
}

/// The largest error of any band from 25 Hz up. The level is not matched.
double worstErrorDb(const BandSpectrum& spectrum, int bandsPerOctave, int input) {
    const Samples noise = pinkNoisePeriod(analyzerRange(rateHz), rateHz, rateHz);
    const double octaveDb = noiseDb + gainToDb(wireGain) +
                            powerToDb(energyOf(noise) / rateHz / std::log2(21500.5 / 16.5));
    const LevelCurve levels = spectrum.levels(bandsPerOctave);
    std::vector<double> errorsDb;
    for (std::size_t band = 0; band < levels.hz.size(); ++band) {
        constexpr int steps = 100;
        double power = 0;
        for (int step = 0; step < steps; ++step)
            power += closedForm(
                input, levels.hz[band] * std::exp2(((step + 0.5) / steps - 0.5) / bandsPerOctave));
        if (levels.hz[band] > 24)
            errorsDb.push_back(
                std::abs(levels.db[band] - octaveDb - powerToDb(power / steps / bandsPerOctave)));
    }
    return std::ssize(errorsDb) >= 9 * bandsPerOctave ? highest(errorsDb) : HUGE_VAL;
}

/// In place of a cabin, each of two outputs is wired to the input of its number.
struct WiredRoom {
    WiredRoom() {
        for (const int speaker : {1, 2})
            for (const int input : {1, 2})
                writeWav(folder.filePath(QString("s%1_p%2.wav").arg(speaker).arg(input)),
                         {rateHz, {{speaker == input ? wireGain : 0, 0}}});
        jack.emplace(folder.path(), 2, 2);
        setup.route.plan.outputDevice = setup.route.plan.inputDevice = JackRoom::deviceName;
        setup.timeLimitS = 8;
    }

    ~WiredRoom() {
        if (board)
            board->stop();
    }

    const BoardProcess& insertBoard() {
        board.emplace().startInRoom();
        setup.route.plan.outputDevice = BoardProcess::deviceName;
        setup.route.plan.boardPort = board->port().toStdString();
        return *board;
    }

    AnalyzerReading analyze(int input) {
        setup.route.fedInputs = {setup.input = input};
        AnalyzerReading last;
        analyzeSound(knownDesign(), setup, {.levelDb = noiseDb},
                     [&](const AnalyzerReading& reading) { last = reading; });
        return last;
    }

    QTemporaryDir folder;
    std::optional<JackRoom> jack;
    std::optional<BoardProcess> board;
    AnalyzerSetup setup;
};

} // namespace

class AnalyzerJobTest : public QObject {
    Q_OBJECT

private slots:
    void showsTheBoardsKnownFilterThroughJack() {
        if (!JackRoom::isInstalled())
            QSKIP("JACK or jconvolver is not installed");
        WiredRoom room;
        const BoardProcess& board = room.insertBoard();
        room.jack->freewheel();

        pushFilters(*knownDesign(3).filters, board.port());
        VERIFY_CONTAINS(errorFrom([&] { room.analyze(1); }), "may not protect");
        pushFilters(*knownDesign().filters, board.port());
        for (const int input : {1, 2}) {
            const AnalyzerReading reading = room.analyze(input);
            for (const int bands : {3, 6, 12, 24}) {
                const double errorDb = worstErrorDb(reading.average, bands, input);
                qInfo("Input %d, 1/%d octave: %.3f dB at worst", input, bands, errorDb);
                VERIFY_AT_MOST(errorDb, bands <= 6 ? 0.08 : 0.22);
            }
        }

        // The port stays free, and a push shows in the running average.
        room.setup.route.fedInputs = {room.setup.input = 1};
        room.setup.timeLimitS = analyzerTimeLimitS;
        std::vector<double> levelsDb;
        const auto pushOnceHeard = [&](const AnalyzerReading& reading) {
            if (reading.count == 0)
                return;
            levelsDb.push_back(reading.average.levels(24).dbAt(1000));
            if (levelsDb.size() == 1)
                pushFilters(*knownDesign(-12).filters, board.port());
        };
        const Progress untilShown([&](double) {
            return levelsDb.empty() || std::abs(levelsDb.back() - levelsDb.front() + 3) > 0.05;
        });
        QVERIFY_THROWS_EXCEPTION(Cancelled, analyzeSound(knownDesign(), room.setup,
                                                         {.levelDb = noiseDb, .mostAveraged = 4},
                                                         pushOnceHeard, untilShown));
    }

    void stopsOnceTheBoardIsMutedOrLosesACrossover() {
        if (!JackRoom::isInstalled())
            QSKIP("JACK or jconvolver is not installed");
        constexpr int patienceMs = 60000;
        WiredRoom room;
        const QString port = room.insertBoard().port();
        room.setup.timeLimitS = analyzerTimeLimitS;
        Project project = simulateProject({2, 2, 1});
        project.filters = knownDesign().filters;
        pushFilters(*project.filters, port);
        Workspace workspace;
        AnalyzerControl& analyzer = workspace.analyzer;
        workspace.session.open(project);
        workspace.board.connectTo(port);
        const auto startsListening = [&] {
            if (!QTest::qWaitFor([&] { return bool(Readiness::toPush(workspace)); }, patienceMs))
                return false;
            analyzer.start(room.setup);
            return QTest::qWaitFor([&] { return std::isfinite(analyzer.reading().peakDb); },
                                   patienceMs);
        };

        QVERIFY(startsListening());
        BoardLink(port).setMode(dsp::BoardMode::Muted); // as another program would
        QTRY_VERIFY_WITH_TIMEOUT(!analyzer.isRunning(), patienceMs);
        VERIFY_CONTAINS(analyzer.note(), "muted");

        workspace.board.setMode(dsp::BoardMode::Enabled);
        QVERIFY(startsListening());
        Filters bare = *project.filters;
        bare.channels.front().highPass.reset();
        workspace.board.push(bare, "Bare", dsp::CrossoverRemoval::Allowed);
        QTRY_VERIFY_WITH_TIMEOUT(!analyzer.isRunning(), patienceMs);
        VERIFY_CONTAINS(analyzer.note(), "lost a crossover");
    }

    void playsTheCrossoversItselfWithoutABoard() {
        if (!JackRoom::isInstalled())
            QSKIP("JACK or jconvolver is not installed");
        WiredRoom room;
        room.jack->freewheel();
        VERIFY_AT_MOST(worstErrorDb(room.analyze(1).average, 6, 1), 0.08);
    }

    void listensToAnotherProgram() {
        if (!JackRoom::isInstalled() ||
            QStandardPaths::findExecutable("jack_simple_client").isEmpty())
            QSKIP("JACK, its example clients or jconvolver is not installed");
        WiredRoom room;
        QProcess tone; // 240 Hz, with a peak of 0.2
        room.jack->server().startClient(tone, "jack_simple_client", {"tone"}, 2);
        const auto stopTone = qScopeGuard([&] {
            tone.terminate();
            tone.waitForFinished();
        });
        QCOMPARE(QProcess::execute("jack_connect", {"tone:output1", "cabin:in-1"}), 0);
        room.jack->freewheel();
        room.setup.playsNoise = false;
        room.setup.route.plan.outputDevice.clear();
        const LevelCurve levels = room.analyze(1).average.levels(3);
        VERIFY_NEAR(levels.dbAt(250), gainToDb(0.2 * wireGain / std::sqrt(2)), 0.01);
        VERIFY_AT_MOST(levels.dbAt(1000), -100);
    }

    void theNoiseKeepsToTheSafeBandsThatNoCrossoverGuards() {
        Project project = knownDesign();
        Cabin cabin = project.cabin();
        cabin.speakers[0].safeBand = {80, 16000};
        cabin.speakers[1].safeBand = {30, 5000};
        project.setCabin(cabin);
        QVERIFY((noiseBandOf(project) == Band{30, 16000}));
        project.filters->channels = {{}, {}};
        QVERIFY((noiseBandOf(project) == Band{80, 5000}));

        const QTemporaryDir folder;
        const QString path = folder.filePath("noise.wav");
        saveNoiseFile(project, {2}, path);
        const Audio audio = AudioReader(path).readAll(200);
        QCOMPARE(peakOf(audio.channels.at(0)), 0.0F);
        const std::span noise(audio.channels.at(1));
        VERIFY_NEAR(gainToDb(peakOf(noise)), -12, 0.01);
        VERIFY_AT_MOST(std::max(peakOf(noise.first(1000)), peakOf(noise.last(1000))), 0.001);
        const Spectrum bins = RealFft(audio.rateHz).forward(noise.subspan(99999, audio.rateHz));
        VERIFY_NEAR(gainToDb(std::abs(bins[4000] / bins[400])), -10, 0.02);
        for (const std::size_t hz : {79, 5001})
            VERIFY_AT_MOST(gainToDb(std::abs(bins[hz] / bins[400])), -60);

        cabin.speakers[0].safeBand = {3000, 16000};
        project.setCabin(cabin);
        VERIFY_CONTAINS(errorFrom([&] { noiseBandOf(project); }), "No noise is safe");
    }
};

EVENSEAT_TEST(AnalyzerJobTest)
#include "analyzer_test.moc"
