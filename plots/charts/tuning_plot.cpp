#include "plots/charts/tuning_plot.h"

#include "plots/base/colors.h"

#include <QMouseEvent>
#include <QPainter>

namespace evenseat {
namespace {

constexpr double handleReachPx = 9;
constexpr double handleSlackPx = 3;
constexpr Band handleRange{20, 20000};

/// The three digits that a drag can mean.
double draggedHz(double hz) {
    const double step = hz < 1000 ? 1 : hz < 10000 ? 10 : 100;
    return step * std::round(hz / step);
}

double keptWithin(double hz, double lowHz, double highHz) {
    return std::max(lowHz, std::min(hz, highHz));
}

} // namespace

TuningPlot::TuningPlot(QWidget* parent) : CarPlot(parent) {
    canvas()->setMouseTracking(true);
    canvas()->installEventFilter(this);
}

void TuningPlot::setJunctions(std::vector<JunctionScore> junctions) {
    junctions_ = std::move(junctions);
    canvas()->update();
}

void TuningPlot::setHandles(const Speaker& speaker, const Channel& channel) {
    if (drag_)
        return;
    speaker_ = speaker;
    channel_ = channel;
    canvas()->update();
}

std::vector<QPointF> TuningPlot::handlePoints() const {
    std::vector<QPointF> points;
    if (curves().empty())
        return points;
    const double bottom = canvas()->height() - handleReachPx;
    for (const EqFilter& band : channel_.eq) {
        const QPointF point = canvasPoint(band.hz, band.gainDb);
        points.emplace_back(point.x(), std::max(0.0, std::min(point.y(), bottom)));
    }
    for (const std::optional<Crossover>& crossover : {channel_.highPass, channel_.lowPass})
        if (crossover)
            points.emplace_back(canvasPoint(crossover->hz, 0).x(), bottom);
    return points;
}

std::optional<std::size_t> TuningPlot::handleNear(QPointF place) const {
    const std::vector<QPointF> points = handlePoints();
    const auto distance = [&](QPointF point) { return QLineF(point, place).length(); };
    const auto nearest = std::ranges::min_element(points, {}, distance);
    if (nearest == points.end() || distance(*nearest) > handleReachPx)
        return std::nullopt;
    return std::size_t(nearest - points.begin());
}

bool TuningPlot::eventFilter(QObject* watched, QEvent* event) {
    const auto mouse = [event] { return static_cast<QMouseEvent*>(event); };
    const QEvent::Type type = event->type();
    if (type == QEvent::MouseButtonRelease || type == QEvent::Hide) {
        drop();
    } else if (type == QEvent::MouseButtonPress && mouse()->button() == Qt::LeftButton) {
        if (const std::optional<std::size_t> handle = handleNear(mouse()->position()))
            drag_ = Drag{*handle, mouse()->position(), channel_};
    } else if (type == QEvent::MouseMove && drag_) {
        moveHandle(*drag_, mouse()->position());
    } else if (type == QEvent::MouseMove) {
        canvas()->setCursor(handleNear(mouse()->position()) ? Qt::SizeAllCursor : Qt::ArrowCursor);
    }
    return CarPlot::eventFilter(watched, event);
}

void TuningPlot::moveHandle(Drag& drag, QPointF place) {
    constexpr double leastPassRatio = 1.25; // of the low-pass to the high-pass
    const QPointF shift = place - drag.pressedAt;
    if (!drag.hasMoved && shift.manhattanLength() < handleSlackPx)
        return;
    drag.hasMoved = true;
    holdScale(true);
    const auto shifted = [&](double hz) {
        return keptWithin(draggedHz(hzAt(canvasPoint(hz, 0).x() + shift.x())), handleRange.lowHz,
                          handleRange.highHz);
    };
    const Channel& from = drag.from;
    const Band safe = speaker_.safeBand;
    if (drag.handle < from.eq.size()) {
        const double pxPerDb = canvasPoint(1000, 1).y() - canvasPoint(1000, 0).y();
        EqFilter& band = channel_.eq[drag.handle] = from.eq[drag.handle];
        band.hz = shifted(band.hz);
        if (band.type != EqType::AllPass)
            band.gainDb =
                std::clamp(std::round(10 * (band.gainDb + shift.y() / pxPerDb)) / 10, -24.0, 12.0);
    } else if (drag.handle == from.eq.size() && from.highPass && channel_.highPass) {
        const double topHz = from.lowPass ? from.lowPass->hz : safe.highHz;
        channel_.highPass->hz =
            keptWithin(shifted(from.highPass->hz), safe.lowHz, draggedHz(topHz / leastPassRatio));
    } else if (from.lowPass && channel_.lowPass) {
        const double bottomHz = from.highPass ? from.highPass->hz : safe.lowHz;
        channel_.lowPass->hz = keptWithin(shifted(from.lowPass->hz),
                                          draggedHz(bottomHz * leastPassRatio), safe.highHz);
    }
    emit channelDragged(speaker_.number, channel_);
}

void TuningPlot::drop() {
    const std::optional<Drag> drag = std::exchange(drag_, std::nullopt);
    holdScale(false);
    if (drag && drag->from != channel_)
        emit channelDropped(speaker_.number, drag->from, Channel(channel_));
    if (drag)
        emit dragFinished();
}

void TuningPlot::paintJunctions(QPainter& painter) const {
    QRectF last;
    for (const JunctionScore& junction : junctions_) {
        const QString text = tr("Cancellation %L1 dB").arg(junction.lossAfterDb, 0, 'f', 1);
        QRectF box(0, 2, fontMetrics().horizontalAdvance(text) + 6, fontMetrics().height());
        box.moveLeft(canvasPoint(junction.hz(), 0).x() - box.width() / 2);
        if (box.left() < last.right())
            box.moveTop(last.bottom());
        painter.fillRect(box, inkColor(0.06, palette()));
        painter.setPen(junction.lossAfterDb > 1 ? warningColor(palette())
                                                : inkColor(0.75, palette()));
        painter.drawText(box, Qt::AlignCenter, text);
        last = box;
    }
}

void TuningPlot::paintOverlay(QPainter& painter) const {
    painter.setFont(font());
    paintJunctions(painter);
    const std::vector<QPointF> points = handlePoints();
    for (std::size_t handle = 0; handle < points.size(); ++handle) {
        const QPointF point = points[handle];
        painter.setPen(QPen(inkColor(0.9, palette()), 1.2));
        painter.setBrush(speakerColor(speaker_.number, palette()));
        if (handle < channel_.eq.size())
            painter.drawEllipse(point, 4.5, 4.5);
        else
            painter.drawRect(QRectF(point - QPointF(5, 5), QSizeF(10, 10)));
    }
}

} // namespace evenseat
