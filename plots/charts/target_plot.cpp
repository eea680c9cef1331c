#include "plots/charts/target_plot.h"

#include "core/signal/frequency_grid.h"
#include "plots/base/axis.h"
#include "plots/base/colors.h"

#include <QKeyEvent>
#include <QPainter>

namespace evenseat {
namespace {

constexpr double pointGrabPx = 9;
constexpr double leastDragPx = 3;
constexpr double leastRatio = 1.01; // between neighbouring points' frequencies

double toTenths(double value) {
    return std::round(value * 10) / 10;
}

} // namespace

TargetPlot::TargetPlot(bool editable, QWidget* parent) : ResponsePlot(parent), editable_(editable) {
    if (editable) {
        canvas()->setFocusPolicy(Qt::ClickFocus);
        canvas()->setMouseTracking(true);
        canvas()->installEventFilter(this);
    }
}

void TargetPlot::setTarget(const LevelCurve& target, Band band) {
    if (target == target_ && band == band_)
        return;
    if (target.hz.size() != target_.hz.size()) {
        selected_ = -1;
        pressedAt_.reset();
    }
    target_ = target.hz.size() == target.db.size() ? target : LevelCurve();
    band_ = band;
    showTarget();
}

void TargetPlot::alignTarget(const Prediction& prediction, const LevelCurve& target) {
    if (!prediction.targetDb.empty())
        nextOffsetDb_ = prediction.targetDb.front() - target.dbAt(prediction.hz.front()) - zeroDb();
    if (!dragging_)
        offsetDb_ = nextOffsetDb_;
    showTarget();
}

void TargetPlot::showTarget() {
    Curve line{.name = tr("Target"), .role = Curve::Role::Target};
    line.hz = logSpacedHz(fullRange, 24);
    line.hz.insert(line.hz.end(), target_.hz.begin(), target_.hz.end());
    std::ranges::sort(line.hz);
    std::erase_if(line.hz, [](double hz) { return hz > fineGrid.hz(fineGrid.bins); });
    for (const double hz : line.hz)
        line.values.push_back(target_.dbAt(hz) + offsetDb_);
    setTargetCurve(std::move(line));
}

QPointF TargetPlot::targetPoint(double hz) const {
    const QPointF point = canvasPoint(hz, target_.dbAt(hz) + offsetDb_);
    return {point.x(), std::max(0.0, std::min(point.y(), canvas()->height() - 1.0))};
}

bool TargetPlot::hasHandles() const {
    return editable_ && !curves().empty() && std::ssize(target_.hz) <= mostEditablePoints;
}

int TargetPlot::pointNear(QPointF place) const {
    const auto distance = [&](double hz) { return QLineF(targetPoint(hz), place).length(); };
    const auto nearest = std::ranges::min_element(target_.hz, {}, distance);
    return nearest != target_.hz.end() && distance(*nearest) <= pointGrabPx
               ? int(nearest - target_.hz.begin())
               : -1;
}

double TargetPlot::targetDbAt(double canvasY) const {
    const double zeroY = canvasPoint(band_.lowHz, offsetDb_).y();
    const double pxPerDb = canvasPoint(band_.lowHz, offsetDb_ + 1).y() - zeroY;
    return toTenths((std::clamp<double>(canvasY, 0, canvas()->height()) - zeroY) / pxPerDb);
}

bool TargetPlot::eventFilter(QObject* watched, QEvent* event) {
    const auto mouse = [event] { return static_cast<QMouseEvent*>(event); };
    const QEvent::Type type = event->type();
    if (type == QEvent::MouseButtonRelease || type == QEvent::Hide) {
        release();
    } else if (!hasHandles()) {
        return ResponsePlot::eventFilter(watched, event);
    } else if (type == QEvent::MouseButtonPress) {
        press(*mouse());
    } else if (type == QEvent::MouseButtonDblClick && mouse()->button() == Qt::LeftButton) {
        addPoint(mouse()->position());
    } else if (type == QEvent::MouseMove && pressedAt_) {
        movePoint(mouse()->position());
    } else if (type == QEvent::MouseMove) {
        canvas()->setCursor(pointNear(mouse()->position()) >= 0 ? Qt::SizeAllCursor
                                                                : Qt::ArrowCursor);
    } else if (type == QEvent::KeyPress) {
        if (const int key = static_cast<QKeyEvent*>(event)->key();
            key == Qt::Key_Delete || key == Qt::Key_Backspace)
            removePoint();
    }
    return ResponsePlot::eventFilter(watched, event);
}

void TargetPlot::press(const QMouseEvent& event) {
    release();
    selected_ = pointNear(event.position());
    if (event.button() == Qt::RightButton)
        removePoint();
    else if (selected_ >= 0)
        pressedAt_ = event.position();
    canvas()->update();
}

void TargetPlot::addPoint(QPointF place) {
    if (pointNear(place) >= 0 || std::ssize(target_.hz) == mostEditablePoints)
        return;
    // A single point would give a flat target, so the first also adds the band's two ends.
    LevelCurve next = target_.empty() ? LevelCurve{{band_.lowHz, band_.highHz}, {0, 0}} : target_;
    const double hz = toTenths(hzAt(place.x()));
    if (std::ranges::count(next.hz, hz) > 0)
        return;
    const auto index = std::ranges::lower_bound(next.hz, hz) - next.hz.begin();
    next.hz.insert(next.hz.begin() + index, hz);
    next.db.insert(next.db.begin() + index, targetDbAt(place.y()));
    edit(next);
    selected_ = int(index);
}

void TargetPlot::movePoint(QPointF place) {
    if (!dragging_) {
        if (QLineF(*pressedAt_, place).length() < leastDragPx)
            return;
        dragging_ = true;
        holdScale(true);
        emit dragStarted();
    }
    const auto index = std::size_t(selected_);
    const Band shown = withMargins(band_);
    LevelCurve next = target_;
    const double lowHz = index > 0 ? next.hz[index - 1] * leastRatio : 0;
    const double highHz = index + 1 < next.hz.size() ? next.hz[index + 1] / leastRatio : HUGE_VAL;
    if (lowHz < highHz)
        next.hz[index] = std::clamp(
            toTenths(std::clamp(hzAt(place.x()), shown.lowHz, shown.highHz)), lowHz, highHz);
    next.db[index] = targetDbAt(place.y());
    edit(next);
}

void TargetPlot::removePoint() {
    if (selected_ < 0)
        return;
    release();
    LevelCurve next = target_;
    next.hz.erase(next.hz.begin() + selected_);
    next.db.erase(next.db.begin() + selected_);
    edit(next.hz.size() > 1 ? next : LevelCurve());
}

void TargetPlot::release() {
    pressedAt_.reset();
    if (!std::exchange(dragging_, false))
        return;
    offsetDb_ = nextOffsetDb_;
    holdScale(false);
    showTarget();
    emit dragFinished();
}

void TargetPlot::edit(const LevelCurve& target) {
    setTarget(target, band_);
    emit targetEdited(target);
}

void TargetPlot::paintOverlay(QPainter& painter) const {
    const QColor ink = inkColor(0.9, palette());
    if (!hasHandles())
        return;
    painter.setPen(QPen(ink, 1.5));
    for (int i = 0; i < std::ssize(target_.hz); ++i) {
        painter.setBrush(i == selected_ ? ink : inkColor(0, palette()));
        painter.drawEllipse(targetPoint(target_.hz[std::size_t(i)]), 4.5, 4.5);
    }
    if (selected_ >= 0) {
        const auto index = std::size_t(selected_);
        painter.setFont(font());
        painter.drawText(canvas()->rect().adjusted(6, 4, -6, -4), Qt::AlignTop | Qt::AlignRight,
                         tr("Target: %L1 dB at %L2 Hz")
                             .arg(target_.db[index], 0, 'f', 1)
                             .arg(target_.hz[index], 0, 'f', 1));
    }
}

} // namespace evenseat
