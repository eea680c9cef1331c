#pragma once

#include "app/gui/results/figure_table.h"
#include "core/analysis/analysis.h"

namespace evenseat {

/// The picks, with how well each is met and the drive that it saves.
class PickTable : public FigureTable {
    Q_OBJECT

public:
    explicit PickTable(QWidget* parent = nullptr);

    void showPicks(const std::vector<PickOutcome>& picks);
};

/// The gain and delay that the picks give each seat.
class SeatTargetTable : public FigureTable {
    Q_OBJECT

public:
    explicit SeatTargetTable(QWidget* parent = nullptr);

    void showTargets(const std::vector<SeatTarget>& targets, const Cabin& cabin);
};

} // namespace evenseat
