// Recordings that lost or repeated samples without a word, as on a busy computer.

#include "core/numeric/seeded_random.h"
#include "measurement/signal/excitation.h"
#include "tests/measurement/recovery.h"
#include "tests/measurement/rehearsal.h"
#include "tests/support/checks.h"

#include <cmath>

using namespace evenseat;
using namespace evenseat::test;

namespace {

constexpr double jumpingRateHz = 6000;
constexpr Band wholeBand{50, 2400}; // far above the range in which periods are compared

struct JumpingTake {
    JumpingTake(int speakers, double driftPpm, unsigned seed)
        : room(reverberantRoom(speakers, 1, jumpingRateHz, 0.3, 2800, seed)) {
        QFETCH_GLOBAL(bool, sweep);
        plan = planFor(room, {.signal = sweep ? SignalKind::Sweep : SignalKind::Mls});
        sound = recorded(playedIn(room, excitationChannels(plan)),
                         {.driftPpm = driftPpm, .noiseDb = -70, .seed = seed})
                    .channels[0];
    }

    double signalEndS() const { return double(sound.size()) / jumpingRateHz - maxLatencyS; }

    /// A negative loss repeats samples.
    void lose(double atS, double lostS) {
        const auto first = sound.begin() + std::lround(atS * jumpingRateHz);
        const Samples part(first, first + std::lround(std::abs(lostS) * jumpingRateHz));
        if (lostS > 0)
            sound.erase(first, first + std::ssize(part));
        else
            sound.insert(first, part.begin(), part.end());
    }

    TakeResult measured() const { return processRecording({jumpingRateHz, {sound}}, plan, 0); }

    bool isRefusedOrRight() const {
        const TakeResult result = measured();
        return result.report.verdict == Verdict::Refused ||
               errorApartFromDelayDb(result.measurement, room, wholeBand) < -30;
    }

    Measurement room;
    MeasurePlan plan;
    Samples sound;
};

} // namespace

class LostSamplesTest : public QObject {
    Q_OBJECT

private slots:
    void initTestCase_data() {
        QTest::addColumn<bool>("sweep");
        QTest::newRow("mls") << false;
        QTest::newRow("sweep") << true;
    }

    // With one speaker there are only two turns, so no majority says which of them jumped.
    void oneLossInALoneSpeakersTake() {
        for (int step = 0; step < 16; ++step) {
            const double atS = 1.06 + 0.4 * step;
            JumpingTake take(1, 40, 1);
            take.lose(atS, 0.002);
            QVERIFY2(take.isRefusedOrRight(), qPrintable(QString("lost at %1 s").arg(atS)));
        }
    }

    void manyLossesOrRepeats() {
        for (unsigned seed = 1; seed <= 24; ++seed) {
            SeededRandom random(seed, 9);
            JumpingTake take(1 + int(seed % 3), random.within(200), seed);
            const double lostS = (seed % 5 == 0 ? -1e-3 : 1e-3) * std::exp2(random.between(0, 5));
            for (unsigned jump = 0; jump < 2 + seed % 4; ++jump)
                take.lose(random.between(0.4, take.signalEndS() - 0.3), lostS);
            QVERIFY2(take.isRefusedOrRight(), qPrintable(QString("seed %1").arg(seed)));
        }
    }

    void aLossInEveryPeriodIsNoClock() {
        constexpr double lostS = 0.01;
        JumpingTake take(1, 0, 1);
        const double periodS =
            double(scheduleOf(take.plan, jumpingRateHz).periodFrames) / jumpingRateHz;
        for (int period = 0; period < 5; ++period)
            take.lose(0.99 + period * (periodS - lostS), lostS);
        QCOMPARE(faultNames(take.measured().report), "dropout");
        QCOMPARE(faultNames(JumpingTake(1, 500, 1).measured().report), "");
    }
};

EVENSEAT_TEST(LostSamplesTest)
#include "lost_samples_test.moc"
