#include "core/numeric/statistics.h"
#include "core/signal/resample.h"
#include "measurement/analyzer/analyzer.h"
#include "measurement/analyzer/spectrum_stream.h"
#include "measurement/levels.h"
#include "measurement/signal/pink_noise.h"
#include "tests/support/checks.h"

#include <random>

using namespace evenseat;
using namespace evenseat::test;

namespace {

/// An output wired to an input, which reports every 50 ms of sound and never waits for the clock.
struct Wire : AudioDevice {
    double rateHz = 16000;
    /// What the input gets at a time, given what is played.
    std::function<double(double timeS, double played)> hear = [](double, double played) {
        return played;
    };
    double dropoutAtS = HUGE_VAL;
    Samples played;

    DeviceInfo info() const override { return {"Wire", "", 1, 1, rateHz}; }

    Take playAndRecord(const Playback& playback, const std::vector<int>&,
                       const StreamWatcher& watcher) override {
        Samples heard(std::size_t(rateHz / 20));
        for (std::size_t frame = 0; frame < playback.frames;) {
            for (float& sample : heard) {
                float& sent = played.emplace_back();
                for (const Clip& clip : playback.clips)
                    if (frame >= clip.startFrame)
                        sent = *playback.liveGain * playback.sampleOf(clip, frame);
                sample = float(hear(double(frame++) / rateHz, sent));
            }
            watcher({.fractionDone = double(frame) / double(playback.frames),
                     .newSamples = {heard},
                     .inputRateHz = rateHz,
                     .dropoutCount = double(frame) / rateHz > dropoutAtS ? 1U : 0U});
        }
        return {};
    }

    float peakBetween(double fromS, double toS) const {
        return peakOf(std::span(played).subspan(std::size_t(fromS * rateHz),
                                                std::size_t((toS - fromS) * rateHz)));
    }
};

struct Bench {
    Wire wire;
    AnalyzerSettings settings{.timeLimitS = 10};
    AnalyzerKnobs knobs{.levelDb = -20};
    std::vector<AnalyzerReading> readings;

    /// `each` gets the time of every reading.
    const AnalyzerReading& run(const std::function<void(double)>& each = [](double) {}) {
        runAnalyzer(wire, settings, knobs, [&](const AnalyzerReading& reading) {
            readings.push_back(reading);
            each(double(readings.size()) / spectraPerSecond);
        });
        return readings.back();
    }

    bool hasShown(AnalyzerState state) const {
        return std::ranges::count(readings, state, &AnalyzerReading::state) > 0;
    }
};

double spreadDb(const LevelCurve& levels) {
    return highest(levels.db) - lowest(levels.db);
}

double toneAt(double timeS, double hz = 1000.3) {
    return std::sin(2 * pi * hz * timeS);
}

} // namespace

class AnalyzerTest : public QObject {
    Q_OBJECT

private slots:
    void pinkNoiseReadsFlatFromTheFirstSpectrum() {
        for (const double rateHz : {44100, 48000}) {
            Bench bench;
            bench.wire.rateHz = rateHz;
            bench.settings.timeLimitS = 4.3;
            const AnalyzerReading& reading = bench.run();
            QCOMPARE(reading.count, 1);
            const auto period = std::span(bench.wire.played).subspan(2 * rateHz, rateHz);
            const double octaves = std::log2(analyzerRange(rateHz).highHz / 16.5);
            for (const int bands : {3, 6, 12, 24}) {
                const LevelCurve levels = reading.average.levels(bands);
                const double shareDb = powerToDb(energyOf(period) / rateHz / (octaves * bands));
                VERIFY_NEAR(median(levels.db), shareDb, 0.01);
                // The lowest bands are narrower than a bin.
                const std::vector<double> errorsDb = excessDb(levels, {}, {20, 20000});
                qInfo("1/%d octave: %.3f dB", bands, highest(errorsDb) - lowest(errorsDb));
                VERIFY_AT_MOST(highest(errorsDb) - lowest(errorsDb), 0.003 * bands);
            }
        }
    }

    void aMicrophoneOnItsOwnClockReadsTheSame() {
        const Band band = analyzerRange(16000);
        const Samples heard =
            resampleSignal(repeated(pinkNoisePeriod(band, 16000, 16000), 48000, 0.1, 0, 0), 16000,
                           22050 * (1 + 100e-6));
        SpectrumStream stream(22050, band, {});
        std::optional<BandSpectrum> spectrum;
        for (std::size_t hop = 1; !spectrum; ++hop)
            spectrum =
                stream.next(std::span(heard).subspan(hop * stream.hopFrames(), stream.hopFrames()));
        VERIFY_AT_MOST(spreadDb(spectrum->levels(3)), 0.05);
    }

    void aToneHasItsRmsLevelLessTheCalibration() {
        Bench bench;
        bench.settings.playsNoise = false;
        bench.settings.microphone = {{100, 10000}, {0, 6}};
        bench.wire.hear = [](double timeS, double) { return 0.1 * toneAt(timeS); };
        const LevelCurve levels = bench.run().average.levels(6);
        VERIFY_NEAR(levels.hz[indexOfHighest(levels.db)], 1000, 1e-9);
        VERIFY_NEAR(highest(levels.db), gainToDb(0.1 / std::sqrt(2)) - 3, 0.01);
        VERIFY_AT_MOST(levels.dbAt(500), highest(levels.db) - 100);
        QCOMPARE(peakOf(bench.wire.played), 0.0F);
    }

    void averagesPowerWithoutLimitOrOverTheLatestSpectra() {
        const auto levelDb = [](int mostAveraged, double resetAtS) {
            Bench bench;
            bench.settings = {.playsNoise = false, .timeLimitS = 11.2};
            bench.knobs.mostAveraged = mostAveraged;
            // Half way through the sound that is averaged, from 1 s to 11 s.
            bench.wire.hear = [](double timeS, double) {
                return (timeS < 6 ? 0.3 : 0.1) * toneAt(timeS);
            };
            const AnalyzerReading& reading =
                bench.run([&](double timeS) { bench.knobs.resets += timeS == resetAtS; });
            return std::pair(highest(reading.average.levels(3).db), reading.count);
        };
        const auto [allDb, all] = levelDb(0, 0);
        QCOMPARE(all, 34);
        VERIFY_NEAR(allDb, powerToDb((0.09 + 0.01) / 4), 0.01);
        const auto [runningDb, running] = levelDb(8, 0);
        QCOMPARE(running, 8);
        VERIFY_NEAR(runningDb, powerToDb(0.01 / 2), 0.01);
        const auto [resetDb, sinceReset] = levelDb(0, 6);
        QCOMPARE(sinceReset, 11);
        VERIFY_NEAR(resetDb, powerToDb(0.01 / 2), 0.01);
    }

    void theNoiseFadesInFollowsTheLevelAndEndsInTime() {
        Bench bench;
        bench.settings.band = {200, 2000};
        bench.run([&](double timeS) { bench.knobs.levelDb = timeS < 5 ? -20 : 20; });
        const Wire& wire = bench.wire;
        QCOMPARE(wire.peakBetween(0, 1.25), 0.0F);
        VERIFY_AT_MOST(wire.peakBetween(1.25, 1.27), 0.002);
        VERIFY_NEAR(gainToDb(wire.peakBetween(2, 5)), -20, 0.01);
        VERIFY_NEAR(gainToDb(wire.peakBetween(6, 9)), -6, 0.01);
        QCOMPARE(wire.peakBetween(9.85, 10), 0.0F);
        VERIFY_AT_MOST(spreadDb(bench.readings.back().average.levels(3)), 0.01);

        const Spectrum bins = RealFft(16000).forward(std::span(wire.played).subspan(100000, 16000));
        for (const std::size_t hz : {20, 199, 2001, 7000})
            VERIFY_AT_MOST(gainToDb(std::abs(bins[hz] / bins[200])), -100);
    }

    void faultsAreNamedAndLeftOut() {
        for (const AnalyzerState fault :
             {AnalyzerState::Clipping, AnalyzerState::Dropout, AnalyzerState::Silent}) {
            Bench bench;
            bench.wire.hear = [fault](double timeS, double played) {
                if (timeS < 5 || timeS > 5.5)
                    return played;
                return fault == AnalyzerState::Silent     ? 0
                       : fault == AnalyzerState::Clipping ? toneAt(timeS)
                                                          : 0.5 * toneAt(timeS);
            };
            if (fault == AnalyzerState::Dropout)
                bench.wire.dropoutAtS = 5;
            const AnalyzerReading& reading = bench.run();
            QVERIFY(bench.hasShown(fault));
            QCOMPARE(reading.state, AnalyzerState::Good);
            QCOMPARE(reading.leftOut, 1);
            VERIFY_AT_MOST(spreadDb(reading.average.levels(3)), 0.05);
        }

        Bench bench;
        bench.wire.hear = [](double, double played) { return 100 * played; };
        VERIFY_CONTAINS(errorFrom([&] { bench.run(); }), "kept clipping");
        VERIFY_AT_MOST(double(bench.wire.played.size()) / bench.wire.rateHz, 3.5);
    }

    void noiseThatIsLittleAboveTheBackgroundIsTooQuiet() {
        std::mt19937 random(1);
        for (const double levelDb : {-45, -25}) {
            Bench bench;
            bench.knobs.levelDb = levelDb;
            bench.settings.judged = {500, 2000};
            // At 1 kHz, this has the level of pink noise that peaks at about -47 dBFS.
            bench.wire.hear = [&](double, double played) {
                return played + std::normal_distribution(0.0, 0.0012)(random);
            };
            QCOMPARE(bench.run().state,
                     levelDb < -35 ? AnalyzerState::TooQuiet : AnalyzerState::Good);
        }
    }
};

EVENSEAT_TEST(AnalyzerTest)
#include "analyzer_test.moc"
