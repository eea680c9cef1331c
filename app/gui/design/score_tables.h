#pragma once

#include "app/gui/results/figure_table.h"
#include "core/score/score.h"

namespace evenseat {

/// Every score, before and after.
class ScoreTable : public FigureTable {
    Q_OBJECT

public:
    explicit ScoreTable(QWidget* parent = nullptr);

    void showScores(const Score& before, const Score& after);
};

/// Each seat's deviation, before and after.
class SeatScoreTable : public FigureTable {
    Q_OBJECT

public:
    explicit SeatScoreTable(QWidget* parent = nullptr);

    void showSeats(const std::vector<SeatPrediction>& seats, const Cabin& cabin);

    /// Names the seats that the filters make less even. Empty if there are none.
    static QString warning(const std::vector<SeatPrediction>& seats, const Cabin& cabin);
};

/// Each output's highest gain and worst-case peak.
class OutputTable : public FigureTable {
    Q_OBJECT

public:
    explicit OutputTable(QWidget* parent = nullptr);

    void showOutputs(const std::vector<OutputPrediction>& outputs, const Cabin& cabin);
};

} // namespace evenseat
