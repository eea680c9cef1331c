#pragma once

#include "core/analysis/analysis.h"
#include "plots/frequency_plot.h"

#include <optional>

namespace evenseat {

/// The condition number with its ranked peaks. A click picks the nearest peak, a drag moves a pick,
/// and Delete removes the selected one.
class ConditionPlot : public FrequencyPlot {
    Q_OBJECT

public:
    explicit ConditionPlot(QWidget* parent = nullptr);

    /// Picks can be made within `band`. An empty curve clears the plot.
    void setCondition(const ConditionCurve& curve, Band band);

    /// An index into picks(), or -1 for none.
    int selectedPick() const;
    void selectPick(int index);
    void removeSelectedPick();

signals:
    /// The user changed the picks. Comes at each step of a drag.
    void picksEdited(const std::vector<double>& picksHz);
    void pickSelected(int index);
    void dragStarted();
    void dragFinished();

protected:
    bool eventFilter(QObject* watched, QEvent* event) override;
    void paintOverlay(QPainter& painter) const override;

private:
    void press(double x);
    void drag(double x);
    void release();
    void hover(std::optional<double> x);
    void edit(const std::vector<double>& picksHz, int selected);
    int pickNear(double x) const;
    int nearestPeak(double x) const;
    void paintNoise(QPainter& painter) const;
    void paintPeaks(QPainter& painter) const;
    void paintPicks(QPainter& painter) const;

    std::vector<ConditionPeak> peaks_;
    std::vector<Band> noisyBands_;
    Band band_;
    int selected_ = -1;
    int hoveredPeak_ = -1;
    std::optional<double> pressX_;
    bool dragging_ = false;
};

} // namespace evenseat
