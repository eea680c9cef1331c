// The expected score against unseen positions, and what is said of holes and picks.

#include "app/actions/design.h"
#include "app/actions/export.h"
#include "app/actions/input.h"
#include "core/score/moving_head.h"
#include "core/score/neighbours.h"
#include "core/score/position_score.h"
#include "core/signal/fft.h"
#include "tests/core/fixtures.h"
#include "tests/support/checks.h"
#include "tests/support/paths.h"
#include "tests/support/programs.h"

#include <QTemporaryDir>

using namespace evenseat;
using namespace evenseat::test;

namespace {

/// One speaker. The first seat hears it perfectly, and the second with an echo.
BassResponses roomWithEcho(float echo, std::size_t samplesLater) {
    Measurement room{.cabin = numberedCabin(1, 2), .rateHz = 3000, .responses = {}};
    Samples response(1500);
    response[30] = 1;
    room.responses.push_back({response});
    response[30 + samplesLater] = echo;
    room.responses.push_back({response});
    return prepareBass(room);
}

/// Filters for one speaker that add a copy of the sound, this much later or earlier.
Filters filtersWithEcho(float echo, double laterS) {
    constexpr int delayTaps = 300;
    Filters filters = Filters::silent(1, 1, 2 * delayTaps);
    filters.delayS = delayTaps / Filters::bassRateHz;
    filters.paths[0][0].direct = 1;
    filters.paths[0][0].bass[delayTaps + std::lround(laterS * Filters::bassRateHz)] = echo;
    return filters;
}

/// Each of four speakers sends 200 pulses as plane waves from random directions.
BassResponses diffuseField(const std::vector<Point>& places) {
    Measurement room{
        .cabin = numberedCabin(4, int(places.size())), .rateHz = 3000, .responses = {}};
    const RealFft fft(1024);
    const FrequencyGrid grid{room.rateHz / double(fft.size()), fft.bins()};
    for (const Point& place : places) {
        SeededRandom random(1, 0);
        std::vector<Samples>& paths = room.responses.emplace_back();
        while (paths.size() < 4) {
            Spectrum sum(grid.bins);
            for (int wave = 0; wave < 200; ++wave) {
                const double up = random.within(1);
                const Complex along = std::polar(std::sqrt(1 - up * up), random.within(pi));
                const double fartherM =
                    along.real() * place[0] + along.imag() * place[1] + up * place[2];
                const Spectrum gain(grid.bins, random.within(1));
                addProducts(sum, gain,
                            grid.delay(random.between(0.02, 0.2) + fartherM / speedOfSoundMps));
            }
            const std::vector<double> response = fft.inverse(sum);
            paths.emplace_back(response.begin(), response.end());
        }
    }
    return prepareBass(room);
}

std::vector<int> firstOfEachSeat(const CabinModel& model, int count) {
    std::vector<int> positions;
    for (int seat = 0; seat < model.seats; ++seat)
        for (int index = 1; index <= count; ++index)
            positions.push_back(seat * model.positionsPerSeat + index);
    return positions;
}

} // namespace

class ExpectationTest : public QObject {
    Q_OBJECT

private slots:
    void theLabIsPredicted_data() {
        QTest::addColumn<std::vector<int>>("positions");
        QTest::addColumn<QString>("method");
        QTest::newRow("2") << std::vector{5, 25} << "";
        QTest::newRow("6") << std::vector{1, 5, 9, 21, 25, 29} << "";
        QTest::newRow("18") << std::vector{1,  2,  3,  4,  5,  6,  7,  8,  9,
                                           21, 22, 23, 24, 25, 26, 27, 28, 29}
                            << "";
        QTest::newRow("parametric") << std::vector{5, 25} << "parametric";
    }

    void theLabIsPredicted() {
        SKIP_WITHOUT_REFERENCE();
        QFETCH(const std::vector<int>, positions);
        QFETCH(const QString, method);
        Project project = openInput(referencePath("data/lab"));
        project.settings = {.method = method.toStdString(), .positions = positions};
        const DesignResult result = designProject(project, prepareBass(*project.measurement));
        project.filters = result.filters;
        const QTemporaryDir folder;
        exportProject(project, exportFormat("wav"), folder.path());

        const ProgramRun unseen = runReferenceScore(
            {referencePath("data/lab-repeat"), folder.path(), "--band", "40:300", "--positions",
             "10,11,12,13,14,15,16,17,18,19,20,30,31,32,33,34,35,36,37,38,39,40"});
        VERIFY_SUCCEEDS(unseen);
        const Expectation& expected = result.assessment.expected;
        const double ratio = expected.score.deviationDb / unseen.json()["deviation_db"].toDouble();
        qInfo() << "expected" << expected.score.deviationDb << "ratio" << ratio;
        VERIFY_AT_MOST(std::max(ratio, 1 / ratio), 1.5);
        if (positions.size() != 6)
            QCOMPARE(expected.seatsToMeasure.size(), positions.size() == 2 ? 2U : 0U);
    }

    void simulatedCabinsArePredicted() {
        for (const auto& [seats, designed] : {std::pair{2, 1}, {2, 8}, {4, 3}}) {
            const CabinModel model{.seats = seats, .positionsPerSeat = 12};
            const BassResponses bass = simulatedBass(model);
            const DesignSettings settings{.positions = firstOfEachSeat(model, designed)};
            const Filters filters = designBass(bass, settings);
            std::vector<int> unseen = firstOfEachSeat(model, model.positionsPerSeat);
            std::erase_if(unseen, [&](int position) {
                return std::ranges::count(settings.positions, position) > 0;
            });
            const double ratio =
                assess(bass, filters, settings).expected.score.deviationDb /
                predict(subset(bass, {}, unseen), filters, settings.band).after.deviationDb;
            qInfo() << seats << "seats," << designed << "positions each: ratio" << ratio;
            VERIFY_AT_MOST(std::max(ratio, 1 / ratio), 1.5);
        }
    }

    // Plane waves from all sides make a diffuse field, in which the true places are known.
    void coverageFollowsTheAxesThatPositionsSpan() {
        const auto uncoveredAxes = [](const std::vector<Point>& places) {
            const Neighbours first = neighboursOfEach(diffuseField(places)).front();
            return 3 * std::pow(first.uncoveredMovementM / headMovementM, 2);
        };
        VERIFY_NEAR(uncoveredAxes({{0, 0, 0}}), 3, 1e-9);
        VERIFY_NEAR(uncoveredAxes({{0, 0, 0}, {0.005, 0, 0}, {0, 0.005, 0}, {0, 0, 0.005}}), 3,
                    0.2);
        VERIFY_NEAR(uncoveredAxes({{0, 0, 0}, {0.7, 0, 0}}), 3, 1e-9);
        VERIFY_NEAR(uncoveredAxes({{0, 0, 0}, {0.1, 0, 0}, {-0.1, 0, 0}}), 2, 0.2);
        std::vector<Point> places{{0, 0, 0}, {0.1, 0, 0}, {-0.1, 0, 0}, {0, 0.1, 0}, {0, -0.1, 0}};
        VERIFY_NEAR(uncoveredAxes(places), 1, 0.2);
        places.push_back({0, 0, 0.1});
        VERIFY_NEAR(uncoveredAxes(places), 0, 0.2);
    }

    void checkingPositionsAreTheEvidence() {
        const BassResponses bass = simulatedBass({.seats = 2});
        DesignSettings settings{.checkPositions = {2, 3, 5, 6}};
        const Filters filters = designBass(bass, settings);
        const Assessment checked = assess(bass, filters, settings);
        QVERIFY(checked.expected.restsOnChecks && checked.expected.modelledSeats.empty());
        VERIFY_NEAR(checked.expected.score.deviationDb, checked.checked.value().after.deviationDb,
                    0.1);

        settings.checkPositions = {2, 3};
        const Expectation mixed = assess(bass, filters, settings).expected;
        QVERIFY(mixed.restsOnChecks);
        QCOMPARE(mixed.modelledSeats, std::vector{2});
        QCOMPARE(assess(bass, filters, settings).expected.score.deviationDb,
                 mixed.score.deviationDb);

        // A passenger who does not count says nothing about the driver.
        QVERIFY(!assess(bass, filters, {.seatWeights = {{2, 0}}}).expected.restsOnChecks);
    }

    void theHoleAgreesWithTheReferenceScorer() {
        SKIP_WITHOUT_REFERENCE();
        const ProgramRun run = runReferenceScore(
            {referencePath("data/lab"), "--band", "40:300", "--positions", "5,25", "--holes"});
        VERIFY_SUCCEEDS(run);
        const BassResponses bass = subset(referenceBass("lab"), {}, {5, 25});
        VERIFY_NEAR(predictUnequalized(bass, {40, 300}).before.holeDb,
                    run.json()["hole_db"].toDouble(), 0.05);
    }

    void aDeepHoleIsNamed() {
        const BassResponses bass = roomWithEcho(0.9F, 12); // 4 ms cancels at 125 Hz
        const Assessment assessment = assess(bass, passThroughFilters(bass.cabin), {});
        QCOMPARE(assessment.flaws.size(), 1U);
        for (const char* part : {"Seat 2", "at 125 Hz"})
            VERIFY_CONTAINS(QString::fromStdString(assessment.flaws[0]), part);
    }

    void addedEchoesAreWarnedOf() {
        const BassResponses bass = roomWithEcho(0, 1);
        for (const auto& [laterS, word] : {std::pair{-0.1, "pre-echo"}, {0.15, "ringing"}}) {
            const auto flaws = assess(bass, filtersWithEcho(0.2F, laterS), {}).flaws;
            QCOMPARE(flaws.size(), 1U);
            VERIFY_CONTAINS(QString::fromStdString(flaws[0]), word);
            QVERIFY(assess(bass, filtersWithEcho(0.05F, laterS), {}).flaws.empty());
        }
    }

    void aPicksErrorIsUnsmoothed() {
        // An echo of 0.1 ripples the level by 0.87 dB each way, and here twice around the pick.
        const BassResponses bass = roomWithEcho(0, 1);
        const PickEffects effects = pickEffectsOf(
            bass, {.picksHz = {230}}, filtersWithEcho(0.1F, 0.15), passThroughFilters(bass.cabin));
        VERIFY_NEAR(effects.picks.at(0).errorWithDb, 0.87 / std::numbers::sqrt2, 0.03);
        VERIFY_AT_MOST(effects.picks.at(0).errorWithoutDb, 0.01);
        QVERIFY(effects.costDb > 0);
    }
};

EVENSEAT_TEST(ExpectationTest)
#include "expectation_test.moc"
