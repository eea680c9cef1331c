#include "core/score/expectation.h"

#include "core/base/parallel.h"
#include "core/numeric/statistics.h"
#include "core/playback/filter_response.h"
#include "core/score/moving_head.h"
#include "core/score/neighbours.h"
#include "core/score/position_score.h"

#include <map>

namespace evenseat {
namespace {

constexpr double usualAirChangeC = 6; // whatever the design allowed for, so that designs compare
constexpr std::size_t leastDraws = 32;

struct Listener {
    std::size_t row = 0; ///< of the position
    int seat = 0;
    double movementM = 0;                  ///< 0 at a checking position
    std::vector<PositionScore> draws = {}; ///< in warmer and colder air by turns
};

/// The checking positions, and the model in seats without any. `around` is by designed position.
std::vector<Listener> listenersOf(const Cabin& cabin, const DesignSettings& settings,
                                  const Prediction& designed,
                                  const std::vector<Neighbours>& around) {
    std::vector<Listener> listeners;
    std::map<int, int> checksBySeat;
    int mostChecks = 0;
    bool standForAll = false; // as when positions were never grouped into seats
    for (const int number : positionRoles(cabin, settings).checked) {
        const std::size_t row = cabin.positionIndex(number);
        const int seat = cabin.positions[row].seat;
        if (settings.weightOf(seat) <= 0)
            continue;
        listeners.push_back({row, seat});
        mostChecks = std::max(mostChecks, ++checksBySeat[seat]);
        standForAll |= std::ranges::count(designed.seats, seat, &SeatPrediction::seat) == 0;
    }
    std::map<int, int> modelsBySeat;
    for (std::size_t index = 0; index < around.size() && !standForAll; ++index) {
        const PositionPrediction& position = designed.positions[index];
        const bool outweighsChecks = mostChecks > 0 && ++modelsBySeat[position.seat] > mostChecks;
        if (!checksBySeat.contains(position.seat) && !outweighsChecks)
            listeners.push_back({cabin.positionIndex(position.position), position.seat,
                                 around[index].uncoveredMovementM});
    }
    return listeners;
}

void drawAll(std::vector<Listener>& listeners, const BassResponses& bass, const Filters& filters,
             const DesignSettings& settings, const RandomResponses& responses) {
    const FilterResponse response(filters, movementGrid);
    std::vector<Spectrum> drives;
    for (const Speaker& speaker : bass.cabin.speakers)
        drives.push_back(response.drive(speaker.number));
    const PositionScorer scorer(settings.band, settings.wholeTarget(), 0, movementGrid);
    const std::size_t pairs = (leastDraws / 2 + listeners.size() - 1) / listeners.size();
    parallelFor(listeners.size(), [&](std::size_t index) {
        Listener& listener = listeners[index];
        const MovingHead head(bass.responses[listener.row], listener.movementM);
        SeededRandom random(1, unsigned(index));
        for (std::size_t pair = 0; pair < pairs; ++pair)
            for (const double changeC : {usualAirChangeC, -usualAirChangeC})
                listener.draws.push_back(scorer.score(
                    head.heard(drives, 1 + changeC * speedChangePerC, responses, random)));
    });
}

/// The figures that a head or the air can change are averaged over the draws.
Score meanScore(const std::vector<Listener>& listeners, Score atMicrophone) {
    std::vector<Score> scores;
    for (std::size_t draw = 0; draw < listeners.front().draws.size(); ++draw) {
        std::vector<PositionScore> heard;
        for (const Listener& listener : listeners)
            heard.push_back(listener.draws[draw]);
        scores.push_back(scoreOf(heard, heard, {Spectrum(fineGrid.bins, 1)}));
    }
    const bool onlyModelled = std::ranges::count(listeners, 0.0, &Listener::movementM) == 0;
    Score expected = atMicrophone;
    for (const auto figure :
         {&Score::deviationDb, &Score::worstDb, &Score::spreadDb, &Score::holeDb,
          &Score::levelRangeDb, &Score::preEchoDb, &Score::lateDb}) {
        expected.*figure = 0;
        for (const Score& score : scores)
            expected.*figure += score.*figure / double(scores.size());
        // Lucky draws are no reason to promise more than the microphone's positions have. Nor is
        // the pre-echo that prepared responses lose with the top of their range.
        if (onlyModelled || figure == &Score::preEchoDb)
            expected.*figure = std::max(expected.*figure, atMicrophone.*figure);
    }
    return expected;
}

/// Those where a listener gets clearly less than the microphone, for each position that they have.
std::vector<int> seatsWorthMeasuring(const std::vector<Listener>& listeners, double overallDb,
                                     const Prediction& designed,
                                     const std::vector<Neighbours>& around) {
    constexpr double worthDbPerPosition = 0.15;
    constexpr double worthShare = 0.25;
    std::multimap<double, int, std::greater<>> seatsByGain;
    for (const SeatPrediction& seat : designed.seats) {
        std::vector<double> deviationsDb;
        for (const Listener& listener : listeners)
            if (listener.seat == seat.seat)
                for (const PositionScore& draw : listener.draws)
                    deviationsDb.push_back(standardDeviation(draw.levelsDb));
        const double gapDb =
            (deviationsDb.empty() ? overallDb : mean(deviationsDb)) - seat.deviationAfterDb;
        const auto first =
            std::ranges::find(designed.positions, seat.seat, &PositionPrediction::seat);
        const double gainDb = gapDb / around[first - designed.positions.begin()].inSeat;
        if (gainDb > worthDbPerPosition && gapDb > worthShare * seat.deviationAfterDb)
            seatsByGain.emplace(gainDb, seat.seat);
    }
    std::vector<int> seats;
    for (const auto& [gainDb, seat] : seatsByGain)
        seats.push_back(seat);
    return seats;
}

} // namespace

Expectation expectationOf(const BassResponses& bass, const Filters& filters,
                          const DesignSettings& settings, const Prediction& designed) {
    const BassResponses seen =
        subset(bass, settings.speakers, positionRoles(bass.cabin, settings).designed);
    const std::vector<Neighbours> around = neighboursOfEach(seen);
    std::vector<Listener> listeners = listenersOf(bass.cabin, settings, designed, around);
    drawAll(listeners, subset(bass, settings.speakers, {}), filters, settings,
            RandomResponses(seen, settings.band));

    Expectation expected{meanScore(listeners, designed.after)};
    for (const Listener& listener : listeners) {
        if (listener.movementM == 0)
            expected.restsOnChecks = true;
        else if (std::ranges::count(expected.modelledSeats, listener.seat) == 0)
            expected.modelledSeats.push_back(listener.seat);
    }
    expected.seatsToMeasure =
        seatsWorthMeasuring(listeners, expected.score.deviationDb, designed, around);
    return expected;
}

std::string basisText(const Expectation& expected) {
    return std::string("The expected score is for a head that moves and air that changes. It ") +
           (!expected.restsOnChecks ? "rests on a model; checking positions are better evidence."
            : expected.modelledSeats.empty()
                ? "rests on the checking positions."
                : "rests on the checking positions, and on a model in seats that have none.");
}

std::string morePositionsText(const Expectation& expected, const Cabin& cabin) {
    constexpr std::size_t mostNamed = 4;
    const std::size_t named = std::min(mostNamed, expected.seatsToMeasure.size());
    if (named == 0)
        return {};
    std::string names;
    for (std::size_t index = 0; index < named; ++index) {
        if (index > 0)
            names += index + 1 == named ? " and " : ", ";
        names += cabin.seatLabel(expected.seatsToMeasure[index]);
    }
    return "More positions would help most at " + names +
           ". Measure a few more around each head, about 10 cm apart and not all at one height.";
}

} // namespace evenseat
