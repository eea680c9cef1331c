#pragma once

#include "core/base/units.h"
#include "plots/curve.h"

#include <QWidget>
#include <memory>

class QPainter;

namespace evenseat {

/// Curves over a log frequency axis: the base of the other plots, and all that they share.
class FrequencyPlot : public QWidget {
    Q_OBJECT

public:
    enum class Scale { Linear, Logarithmic };

    /// `valueTitle` names the vertical axis, with its unit.
    explicit FrequencyPlot(const QString& valueTitle, Scale scale = Scale::Linear,
                           QWidget* parent = nullptr);
    ~FrequencyPlot() override;

    void setCurves(std::vector<Curve> curves);
    const std::vector<Curve>& curves() const;

    /// For curves over something other than frequency. The axis stays logarithmic.
    void setHorizontalTitle(const QString& title);

    void setFrequencyRange(Band range);
    void setValueRange(double low, double high, double step = 0);

    /// Shows the band with a little room at each side, which is shaded.
    void setBand(Band band);

    /// Draws a line at each pick.
    void setPicks(const std::vector<double>& picksHz);
    const std::vector<double>& picks() const;

    /// Says why there are no curves, for as long as there are none.
    void setPlaceholder(const QString& reason);

    /// The area within the axes, which takes the mouse and the keys.
    QWidget* canvas() const;

    /// Where a frequency is on the canvas, half way up.
    QPoint canvasPoint(double hz) const;

protected:
    QPointF canvasPoint(double hz, double value) const;
    double hzAt(double canvasX) const;

    /// For what a plot draws over its curves, in the canvas's coordinates.
    virtual void paintOverlay(QPainter& painter) const;

    void changeEvent(QEvent* event) override;

private:
    struct Parts;
    std::unique_ptr<Parts> parts_;
};

} // namespace evenseat
