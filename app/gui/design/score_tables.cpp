#include "app/gui/design/score_tables.h"

#include "app/gui/results/wording.h"

namespace evenseat {

ScoreTable::ScoreTable(QWidget* parent)
    : FigureTable(tr("Scores"), {{tr("Score")}, {tr("Before")}, {tr("After")}}, parent) {}

void ScoreTable::showScores(const Score& before, const Score& after) {
    const auto row = [&](const QString& name, double Score::*db, int decimals,
                         const QString& explanation) {
        const auto cell = [&](double value) {
            return decimals == 1 ? Wording::energy(value) : Wording::db(value, decimals);
        };
        return Row{{name, cell(before.*db), cell(after.*db)}, explanation};
    };
    setRows(
        {row(tr("Deviation"), &Score::deviationDb, 2,
             tr("How far a position's level strays from the target, on average; lower is better.")),
         row(tr("Worst position"), &Score::worstDb, 2,
             tr("The deviation at the least even position.")),
         row(tr("Spread"), &Score::spreadDb, 2,
             tr("How much the shape of the response differs between positions.")),
         row(tr("Level range"), &Score::levelRangeDb, 1,
             tr("How much louder the loudest position is than the quietest.")),
         row(tr("Boost"), &Score::boostDb, 1,
             tr("The most that any speaker is raised, with the bass as loud as before.")),
         row(tr("Bass shift"), &Score::bassShiftDb, 1,
             tr("How much the level of the band changes against the rest of the sound.")),
         row(tr("Pre-echo"), &Score::preEchoDb, 1,
             tr("Sound that comes over 30 ms before the peak; lower is better.")),
         row(tr("Late energy"), &Score::lateDb, 1,
             tr("Sound that still rings 100 ms after the peak; lower is better.")),
         {{tr("Latency"), Wording::ms(before.latencyMs, 0), Wording::ms(after.latencyMs, 0)},
          tr("How much later the sound arrives.")}});
}

SeatScoreTable::SeatScoreTable(QWidget* parent)
    : FigureTable(tr("Deviation at each seat"), {{tr("Seat")}, {tr("Before")}, {tr("After")}},
                  parent) {}

void SeatScoreTable::showSeats(const Assessment& assessment, const Cabin& cabin) {
    constexpr int afterColumn = 2;
    std::vector<Row> rows;
    const auto addSeats = [&](const Prediction& prediction, bool checking) {
        for (const SeatPrediction& seat : prediction.seats) {
            const QString name = QString::fromStdString(cabin.seatLabel(seat.seat));
            const bool worse =
                std::ranges::any_of(assessment.worseSeats, [&](const WorseSeat& other) {
                    return other.seat == seat.seat && other.atCheckingPositions == checking;
                });
            rows.push_back({.cells = {checking ? tr("Check: %1").arg(name) : name,
                                      Wording::db(seat.deviationBeforeDb, 2),
                                      Wording::db(seat.deviationAfterDb, 2)},
                            .seat = seat.seat,
                            .warnedColumn = worse ? afterColumn : -1});
        }
    };
    addSeats(assessment.designed, false);
    if (assessment.checked)
        addSeats(*assessment.checked, true);
    setRows(std::move(rows));
}

OutputTable::OutputTable(QWidget* parent)
    : FigureTable(
          tr("Outputs"),
          {{tr("Speaker")},
           {tr("Top gain"), tr("The filter's highest gain, before the shared attenuation.")},
           {tr("Worst peak"),
            tr("The highest output that any full-scale input could cause, after the "
               "attenuation; music seldom comes near it.")}},
          parent) {}

void OutputTable::showOutputs(const std::vector<OutputPrediction>& outputs, const Cabin& cabin) {
    std::vector<Row> rows;
    for (const OutputPrediction& output : outputs)
        rows.push_back({.cells = {QString::fromStdString(cabin.speakerLabel(output.speaker)),
                                  Wording::signedDb(output.highestGainDb),
                                  Wording::dbFullScale(output.worstCasePeakDb)},
                        .speaker = output.speaker});
    setRows(std::move(rows));
}

} // namespace evenseat
