#pragma once

#include "plots/charts/car_plot.h"

namespace evenseat {

/// A car's plot with the cancellation at each junction, and handles on one speaker's crossovers
/// and EQ bands.
class TuningPlot : public CarPlot {
    Q_OBJECT

public:
    explicit TuningPlot(QWidget* parent = nullptr);

    void setJunctions(std::vector<JunctionScore> junctions);
    const std::vector<JunctionScore>& junctions() const { return junctions_; }

    /// Crossovers stay within the speaker's safe band. Ignored during a drag.
    void setHandles(const Speaker& speaker, const Channel& channel);

    /// On the canvas: each EQ band, and then any high-pass and low-pass.
    std::vector<QPointF> handlePoints() const;

signals:
    void channelDragged(int speaker, const evenseat::Channel& channel);
    void channelDropped(int speaker, const evenseat::Channel& from, const evenseat::Channel& to);
    void dragFinished(); ///< after channelDropped(), or alone if the handle is where it was

protected:
    bool eventFilter(QObject* watched, QEvent* event) override;
    void paintOverlay(QPainter& painter) const override;

private:
    struct Drag {
        std::size_t handle;
        QPointF pressedAt;
        Channel from;
        bool hasMoved = false;
    };

    std::optional<std::size_t> handleNear(QPointF place) const;
    void moveHandle(Drag& drag, QPointF place);
    void drop();
    void paintJunctions(QPainter& painter) const;

    std::vector<JunctionScore> junctions_;
    Speaker speaker_;
    Channel channel_;
    std::optional<Drag> drag_;
};

} // namespace evenseat
