#include "plots/condition_plot.h"

#include "plots/axis.h"
#include "plots/colors.h"

#include <QApplication>
#include <QKeyEvent>
#include <QPainter>

namespace evenseat {
namespace {

constexpr double grabPx = 7;
constexpr int rankedPeaks = 9; // the rest get a dot

/// The index of the item with the least `distance`, or -1 if there are none.
template <typename Items, typename Distance>
int nearest(const Items& items, Distance distance) {
    return items.empty() ? -1 : int(std::ranges::min_element(items, {}, distance) - items.begin());
}

} // namespace

ConditionPlot::ConditionPlot(QWidget* parent)
    : FrequencyPlot(tr("Condition number"), Scale::Logarithmic, parent) {
    setAccessibleName(tr("Condition number against frequency"));
    canvas()->setAccessibleName(accessibleName());
    canvas()->setFocusPolicy(Qt::StrongFocus);
    canvas()->setMouseTracking(true);
    canvas()->installEventFilter(this);
    setFocusProxy(canvas());
}

void ConditionPlot::setCondition(const ConditionCurve& curve, Band band) {
    peaks_ = curve.peaks;
    noisyBands_ = curve.noisyBands;
    band_ = band;
    hoveredPeak_ = -1;

    Extent extent;
    extent.add(curve.hz, curve.condition, band);
    if (extent.isEmpty()) {
        peaks_.clear();
        setCurves({});
        return;
    }
    // The top is left free for the peaks' ranks and the picks' labels.
    const double low = std::max(1.0, extent.low / 1.2);
    setValueRange(low, low * std::pow(std::max(extent.high / low, 3.0), 1.35));
    setBand(band);
    setCurves({{.hz = curve.hz, .values = curve.condition}});
}

int ConditionPlot::selectedPick() const {
    return selected_ < std::ssize(picks()) ? selected_ : -1;
}

void ConditionPlot::selectPick(int index) {
    if (std::exchange(selected_, index) == index)
        return;
    canvas()->update();
    emit pickSelected(index);
}

void ConditionPlot::removeSelectedPick() {
    const int index = selectedPick();
    if (index < 0)
        return;
    release();
    std::vector<double> rest = picks();
    rest.erase(rest.begin() + index);
    edit(rest, std::min(index, int(rest.size()) - 1));
}

bool ConditionPlot::eventFilter(QObject* watched, QEvent* event) {
    const auto mouse = [event] { return static_cast<QMouseEvent*>(event); };
    switch (event->type()) {
    case QEvent::MouseButtonPress:
        if (mouse()->button() == Qt::LeftButton && !curves().empty())
            press(mouse()->position().x());
        break;
    case QEvent::MouseMove:
        pressX_ ? drag(mouse()->position().x()) : hover(mouse()->position().x());
        break;
    case QEvent::MouseButtonRelease:
    case QEvent::Hide:
        release();
        break;
    case QEvent::Leave:
        hover({});
        break;
    case QEvent::KeyPress:
        // A Mac's "delete" key is Backspace.
        if (const int key = static_cast<QKeyEvent*>(event)->key();
            key == Qt::Key_Delete || key == Qt::Key_Backspace) {
            removeSelectedPick();
            return true;
        }
        break;
    default:
        break;
    }
    return FrequencyPlot::eventFilter(watched, event);
}

void ConditionPlot::press(double x) {
    canvas()->setFocus(Qt::MouseFocusReason);
    if (const int grabbed = pickNear(x); grabbed >= 0) {
        selectPick(grabbed);
        pressX_ = x;
        return;
    }

    const int peak = nearestPeak(x);
    const double hz =
        std::clamp(peak >= 0 ? peaks_[std::size_t(peak)].hz : hzAt(x), band_.lowHz, band_.highHz);
    // A pick that was typed with fewer decimals than its peak has is still that peak's.
    const auto known =
        std::ranges::find_if(picks(), [hz](double pick) { return std::abs(pick - hz) < 0.1; });
    if (known != picks().end()) {
        selectPick(int(known - picks().begin()));
    } else if (std::ssize(picks()) < maxPicks) {
        std::vector<double> more = picks();
        more.push_back(hz);
        edit(more, int(more.size()) - 1);
        if (pickNear(x) == selectedPick())
            pressX_ = x;
    }
}

void ConditionPlot::drag(double x) {
    if (!dragging_) {
        if (std::abs(x - *pressX_) < QApplication::startDragDistance() / 3.0)
            return;
        dragging_ = true;
        emit dragStarted();
    }
    const double hz = std::clamp(std::round(hzAt(x) * 10) / 10, band_.lowHz, band_.highHz);
    if (selectedPick() < 0 || std::ranges::count(picks(), hz) > 0)
        return;
    std::vector<double> moved = picks();
    moved[std::size_t(selected_)] = hz;
    edit(moved, selected_);
}

void ConditionPlot::release() {
    pressX_.reset();
    if (std::exchange(dragging_, false))
        emit dragFinished();
}

void ConditionPlot::hover(std::optional<double> x) {
    const bool active = x && !curves().empty();
    const bool onPick = active && pickNear(*x) >= 0;
    canvas()->setCursor(onPick   ? Qt::SizeHorCursor
                        : active ? Qt::PointingHandCursor
                                 : Qt::ArrowCursor);
    const int peak = active && !onPick ? nearestPeak(*x) : -1;
    if (std::exchange(hoveredPeak_, peak) != peak)
        canvas()->update();
}

void ConditionPlot::edit(const std::vector<double>& picksHz, int selected) {
    hoveredPeak_ = -1;
    setPicks(picksHz);
    emit picksEdited(picksHz);
    selectPick(selected);
}

int ConditionPlot::pickNear(double x) const {
    const auto distance = [&](double hz) { return std::abs(canvasPoint(hz).x() - x); };
    const int index = nearest(picks(), distance);
    return index >= 0 && distance(picks()[std::size_t(index)]) <= grabPx ? index : -1;
}

int ConditionPlot::nearestPeak(double x) const {
    return nearest(peaks_, [&](const ConditionPeak& peak) {
        return std::abs(canvasPoint(peak.hz, peak.condition).x() - x);
    });
}

void ConditionPlot::paintOverlay(QPainter& painter) const {
    paintNoise(painter);
    paintPicks(painter);
    paintPeaks(painter);
}

void ConditionPlot::paintNoise(QPainter& painter) const {
    QColor hatch = warningColor(palette());
    hatch.setAlphaF(0.3F);
    const QString label = tr("Too noisy");
    painter.setFont(font());
    painter.setPen(warningColor(palette()));
    for (const Band& band : noisyBands_) {
        const QRectF area(QPointF(canvasPoint(band.lowHz).x(), 0),
                          QPointF(canvasPoint(band.highHz).x(), canvas()->height()));
        painter.fillRect(area, QBrush(hatch, Qt::BDiagPattern));
        if (area.width() > fontMetrics().horizontalAdvance(label))
            painter.drawText(area, Qt::AlignHCenter | Qt::AlignBottom, label);
    }
}

void ConditionPlot::paintPeaks(QPainter& painter) const {
    QFont font = this->font();
    font.setBold(true);
    font.setPointSizeF(font.pointSizeF() * 0.85);
    painter.setFont(font);
    const double radius = painter.fontMetrics().height() * 0.6;

    // The worst is painted last, on top.
    for (int rank = int(peaks_.size()) - 1; rank >= 0; --rank) {
        const ConditionPeak& peak = peaks_[std::size_t(rank)];
        const QPointF tip = canvasPoint(peak.hz, peak.condition);
        const bool lit = rank == hoveredPeak_ || std::ranges::any_of(picks(), [&](double hz) {
                             return std::abs(canvasPoint(hz).x() - tip.x()) <= 1;
                         });
        const QColor color = lit            ? pickColor(palette())
                             : peak.inNoise ? warningColor(palette())
                                            : inkColor(0.6, palette());
        painter.setPen(Qt::NoPen);
        painter.setBrush(color);
        painter.drawEllipse(tip, 2.5, 2.5);
        if (rank >= rankedPeaks)
            continue;
        const QRectF badge(tip.x() - radius, tip.y() - 2 * radius - 4, 2 * radius, 2 * radius);
        painter.drawEllipse(badge);
        painter.setPen(inkColor(0, palette()));
        painter.drawText(badge, Qt::AlignCenter, locale().toString(rank + 1));
    }
}

void ConditionPlot::paintPicks(QPainter& painter) const {
    painter.setFont(font());
    const QColor color = pickColor(palette());
    const auto paintLabel = [&](double hz, bool filled, const QString& remark = {}) {
        const QString text = tr("%L1 Hz").arg(hz, 0, 'f', 1) + remark;
        QRectF box(0, 1.5, fontMetrics().horizontalAdvance(text) + 12, fontMetrics().height() + 2);
        box.moveLeft(std::max(1.0, std::min(canvasPoint(hz).x() - box.width() / 2,
                                            canvas()->width() - box.width() - 1)));
        painter.setPen(color);
        painter.setBrush(filled ? color : inkColor(0, palette()));
        painter.drawRoundedRect(box, 4, 4);
        painter.setPen(filled ? inkColor(0, palette()) : color);
        painter.drawText(box, Qt::AlignCenter, text);
    };

    for (const double hz : picks())
        paintLabel(hz, false);
    if (selectedPick() >= 0) {
        const double hz = picks()[std::size_t(selected_)];
        const double x = canvasPoint(hz, 1).x();
        painter.setPen(QPen(color, 1.6));
        painter.drawLine(QLineF(x, 2, x, canvas()->height()));
        paintLabel(hz, true);
    }
    if (hoveredPeak_ >= 0) {
        const ConditionPeak& peak = peaks_[std::size_t(hoveredPeak_)];
        paintLabel(peak.hz, false, peak.inNoise ? tr(", in the noise") : QString());
    }
}

} // namespace evenseat
