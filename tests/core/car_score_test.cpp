// The whole-car scores against closed forms, and against the reference material's scorer.

#include "app/actions/export.h"
#include "app/actions/input.h"
#include "core/design/design.h"
#include "core/score/assessment.h"
#include "tests/support/checks.h"
#include "tests/support/paths.h"
#include "tests/support/programs.h"

#include <QTemporaryDir>

using namespace evenseat;
using namespace evenseat::test;

namespace {

/// Speakers that are perfect, a seat for each row of arrival times. Odd numbers are on the left.
Measurement perfectSpeakers(const std::vector<std::vector<int>>& arrivalSamples,
                            double rateHz = 48000) {
    Measurement car{.cabin =
                        numberedCabin(int(arrivalSamples[0].size()), int(arrivalSamples.size())),
                    .rateHz = rateHz,
                    .responses = {}};
    for (const std::vector<int>& seat : arrivalSamples) {
        auto& row = car.responses.emplace_back();
        for (const int sample : seat)
            row.emplace_back(4800)[sample] = 1;
    }
    return car;
}

Filters channelsByFeed(const Cabin& cabin, const std::vector<Channel>& channels) {
    Filters filters = Filters::silent(int(channels.size()), 2);
    filters.channels = channels;
    for (const Speaker& speaker : cabin.speakers) {
        const Feed feed = speaker.usualFeed();
        const float left = feed == Feed::Both ? 0.5F : float(feed == Feed::Left);
        filters.paths[speaker.number - 1] = {{.direct = left}, {.direct = 1 - left}};
    }
    return filters;
}

/// The gain of a Linkwitz-Riley low-pass of 24 dB an octave at 48 kHz. The high-pass is in phase
/// with it, and has the rest of 1.
double lr24LowPassGain(double hz, double crossoverHz) {
    return 1 / (1 + std::pow(std::tan(pi * hz / 48000) / std::tan(pi * crossoverHz / 48000), 4));
}

/// Over 2/3 octave around that crossover.
double lr24LossDb(double crossoverHz, double upperSign) {
    double powerSum = 0;
    double sum = 0;
    for (int step = 0; step < 1000; ++step) {
        const double hz = crossoverHz * std::lerp(std::cbrt(0.5), std::cbrt(2.0), step / 999.0);
        const double low = lr24LowPassGain(hz, crossoverHz);
        powerSum += low * low + (1 - low) * (1 - low);
        sum += std::pow(low + upperSign * (1 - low), 2);
    }
    return powerToDb(powerSum / sum);
}

QString carWarningsOf(const Assessment& assessment) {
    QString text;
    for (const std::string& warning : assessment.warnings)
        text += QString::fromStdString(warning) + ' ';
    return text;
}

} // namespace

class CarScoreTest : public QObject {
    Q_OBJECT

private slots:
    void balanceAndArrivalAreThoseOfTheSides() {
        for (const double rateHz : {48000.0, 44100.0, 96000.0, 47999.0}) {
            Measurement car = perfectSpeakers({{200, 263}}, rateHz);
            car.responses[0][1][263] = -0.5;
            const double lateMs = 63000 / rateHz;
            const Filters filters = channelsByFeed(car.cabin, {{.delayMs = 0.5}, {.gainDb = 4}});
            const CarPrediction heard = predictCar(car, filters, {.stage = {.leftLeadMs = 0.1}});
            VERIFY_NEAR(heard.before.balanceDb.value(), 6.021, 0.005);
            VERIFY_NEAR(heard.after.balanceDb.value(), 2.021, 0.005);
            VERIFY_NEAR(heard.before.arrivalMs.value(), lateMs - 0.1, 0.001);
            VERIFY_NEAR(heard.after.arrivalMs.value(), lateMs - 0.6, 0.001);
            QVERIFY(!heard.after.unsafeDb && heard.junctions.empty());
        }
    }

    void toneIsTheDistanceFromTheWholeTarget() {
        const Measurement car = perfectSpeakers({{200, 200}});
        const Filters filters = channelsByFeed(car.cabin, {{.gainDb = -7}, {.gainDb = -7}});
        const CarPrediction flat = predictCar(car, filters, {});
        VERIFY_AT_MOST(flat.after.toneDb.value(), 1e-6);
        for (const auto& curveDb : {flat.sumsDb[0], flat.targetDb, flat.speakers[1].levelsDb[1]})
            VERIFY_NEAR(curveDb[100], -7, 1e-6);

        // The standard deviation of 100 even steps over 10 dB.
        DesignSettings settings{.target = {{40, 12000}, {10, 0}}};
        VERIFY_NEAR(predictCar(car, filters, settings).after.toneDb.value(),
                    10 * std::sqrt(101.0 / (12 * 99)), 1e-6);
        settings.target = carBassShelf();
        settings.bassLevelDb = -6;
        VERIFY_AT_MOST(predictCar(car, filters, settings).after.toneDb.value(), 1e-6);
    }

    void aTweeterOfTheWrongPolarityCancelsAtItsCrossover() {
        Measurement car = perfectSpeakers({{200, 200, 200, 200, 200}});
        car.cabin.speakers[2].safeBand = car.cabin.speakers[3].safeBand = {2000, 20000};
        car.cabin.speakers[4].role = Role::Subwoofer;
        const Channel woofer{.highPass = Crossover{80}, .lowPass = Crossover{2000}};
        const Filters filters =
            channelsByFeed(car.cabin, {woofer,
                                       woofer,
                                       {.highPass = Crossover{2000}},
                                       {.inverted = true, .highPass = Crossover{2000}},
                                       {.gainDb = gainToDb(2), .lowPass = Crossover{80}}});
        const Assessment assessment =
            assess(prepareBass(car), filters, {.range = DesignRange::Full}, &car);
        const CarPrediction& heard = assessment.car.value();
        QCOMPARE(heard.junctions.size(), 3);
        QVERIFY(heard.junctions[0].lowerSpeakers == std::vector{5});
        QVERIFY((heard.junctions[0].upperSpeakers == std::vector{1, 2}));
        QVERIFY(heard.junctions[2].upperSpeakers == std::vector{4});
        VERIFY_NEAR(heard.junctions[2].hz(), 2000, 1e-6);
        // The woofer's other crossover shifts its phase by 6 degrees.
        VERIFY_NEAR(heard.junctions[0].lossAfterDb, lr24LossDb(80, 1), 0.03);
        VERIFY_NEAR(heard.junctions[1].lossAfterDb, lr24LossDb(2000, 1), 0.03);
        VERIFY_NEAR(heard.junctions[2].lossAfterDb, lr24LossDb(2000, -1), 0.2);
        VERIFY_NEAR(heard.junctions[2].lossBeforeDb, -3.01, 0.001);
        VERIFY_NEAR(heard.after.sumLossDb.value(), heard.junctions[2].lossAfterDb, 0.2);
        VERIFY_NEAR(heard.after.unsafeDb.value(), gainToDb(1 - lr24LowPassGain(1000, 2000)), 0.01);
        QCOMPARE(heard.before.unsafeDb.value(), 0);
        VERIFY_CONTAINS(carWarningsOf(assessment), "from Speaker 2 to Speaker 4, near 2000 Hz");
        QVERIFY(!carWarningsOf(assessment).contains("Speaker 3"));
        VERIFY_NEAR(assessment.designed.outputs[2].highestGainDb, 0, 0.01);
    }

    void eachSeatShowsWhatTheFocusCostsIt() {
        const Measurement car = perfectSpeakers({{200, 248}, {248, 200}, {200, 260}});
        const Filters filters = channelsByFeed(car.cabin, {{.delayMs = 1}, {}});
        DesignSettings settings{.checkPositions = {3}};
        const CarPrediction driver = predictCar(car, filters, settings);
        VERIFY_AT_MOST(driver.after.arrivalMs.value(), 0.001);
        QCOMPARE(driver.seats.size(), 3);
        VERIFY_NEAR(driver.seats[1].before.arrivalMs.value(), 1, 0.001);
        VERIFY_NEAR(driver.seats[1].after.arrivalMs.value(), 2, 0.001);
        QVERIFY(driver.seats[2].atCheckingPositions);
        VERIFY_NEAR(driver.seats[2].after.arrivalMs.value(), 0.25, 0.001);
        settings.stage.focusSeats = {2};
        VERIFY_NEAR(predictCar(car, filters, settings).after.arrivalMs.value(), 2, 0.001);
        settings.stage.focusSeats = {1, 2};
        const Filters plain = channelsByFeed(car.cabin, {{}, {}});
        const CarPrediction both = predictCar(car, plain, settings);
        VERIFY_AT_MOST(both.after.arrivalMs.value(), 0.001);
        VERIFY_CONTAINS(QString::fromStdString(carWarnings(both, plain, car.cabin, {}).back()),
                        "At Seat 2 itself, left and right arrive 1 ms off");
        settings.speakers = {1};
        QVERIFY(!predictCar(car, filters, settings).after.balanceDb);
    }

    void onlyPoorScoresAndDoubtfulChoicesWarn() {
        Measurement car = perfectSpeakers({{200, 200}});
        const DesignSettings settings{.range = DesignRange::Full};
        Filters filters = channelsByFeed(car.cabin, {{}, {}});
        filters.choices = {{"Sure."}};
        QCOMPARE(carWarningsOf(assess(prepareBass(car), filters, settings, &car)), "");

        car.cabin.speakers[0].safeBand = {100, 20000};
        filters.channels[1] = {.gainDb = -3, .delayMs = 0.5, .eq = {{3000, 14.5, 2}}};
        filters.choices.push_back({"Unsure.", true});
        const QString warnings = carWarningsOf(assess(prepareBass(car), filters, settings, &car));
        for (const char* part : {"tone at the focus seat", "still differ", "further apart",
                                 "can damage", "distort early", "with no filters at", "Unsure."})
            VERIFY_CONTAINS(warnings, part);
    }

    void agreesWithTheReferenceScorerOnExportedFilters() {
        SKIP_WITHOUT_REFERENCE();
        const QString data = referencePath("data/multiway-room");
        Project project = openInput(data);
        const Measurement& car = *project.measurement;
        project.settings = {.method = "shared", .stage = {.focusSeats = {1, 2}}};
        Filters filters = design(car, prepareBass(car), project.settings).filters;
        const Crossover bw18{2400, CrossoverType::Butterworth, 3};
        filters.channels = {{-2, 1.5, false, {{700, 5, 3}}, Crossover{55}, bw18},
                            {0, 3.13, true, {}, Crossover{47}, bw18},
                            {-4, 0, false, {{9000, -6, 1}}, Crossover{2400}},
                            {1, 4, false, {}, Crossover{2400}},
                            {.lowPass = Crossover{120}},
                            {.delayMs = 2, .lowPass = Crossover{120}}};
        project.filters = filters;
        const QTemporaryDir folder;
        exportProject(project, exportFormat("wav"), folder.path());

        const CarPrediction heard = predictCar(car, filters, project.settings);
        for (const auto& [score, inputs] :
             {std::pair(heard.before, QStringList{data}), {heard.after, {data, folder.path()}}}) {
            const ProgramRun run = runHostProgram("/usr/bin/python3",
                                                  QStringList{referencePath("tools/score_car.py")} +
                                                      inputs + QStringList{"--positions", "1,2"});
            VERIFY_SUCCEEDS(run);
            for (const CarFigure& figure : carFigures)
                VERIFY_NEAR((score.*figure.value).value(), run.json()[figure.key].toDouble(1000),
                            figure.value == &CarScore::arrivalMs ? 0.01 : 0.03);
        }
    }
};

EVENSEAT_TEST(CarScoreTest)
#include "car_score_test.moc"
