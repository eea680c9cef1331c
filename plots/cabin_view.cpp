#include "plots/cabin_view.h"

#include "plots/base/colors.h"

#include <QApplication>
#include <QInputDialog>
#include <QKeyEvent>
#include <QMenu>
#include <QPainter>
#include <QToolTip>

namespace evenseat {
namespace {

void paintGauge(QPainter& painter, const QRectF& area, bool isSeat, const QColor& color,
                std::optional<std::complex<double>> gauge) {
    QColor faint = color;
    faint.setAlphaF(0.2F);
    painter.setPen(Qt::NoPen);
    painter.setBrush(gauge ? faint : color);
    const double inset = gauge ? 0 : area.width() / 4;
    const QRectF shape = area.adjusted(inset, inset, -inset, -inset);
    isSeat ? painter.drawEllipse(shape) : painter.drawRect(shape);
    if (!gauge)
        return;
    if (isSeat) {
        const QPointF tip =
            area.center() + QPointF(gauge->imag(), -gauge->real()) * (area.width() / 2 - 2);
        painter.setPen(QPen(color, 2));
        painter.setBrush(color);
        painter.drawLine(area.center(), tip);
        painter.drawEllipse(tip, 1.5, 1.5);
    } else {
        painter.fillRect(area.adjusted(0, area.height() * (1 - std::abs(*gauge)), 0, 0), color);
    }
}

/// Whether any marker has a second line under its name.
bool hasLongText(const std::map<CabinItem, CabinView::State>& states) {
    return std::ranges::any_of(states,
                               [](const auto& item) { return item.second.text.contains(u'\n'); });
}

} // namespace

CabinView::CabinView(QWidget* parent) : QWidget(parent) {
    setAccessibleName(tr("The cabin from above"));
    setMinimumHeight(fontMetrics().height() * 7);
}

void CabinView::allowEditing() {
    editable_ = true;
    setFocusPolicy(Qt::StrongFocus);
}

void CabinView::setCabin(const Cabin& cabin) {
    if (cabin == cabin_)
        return;
    if (cabin.positions != cabin_.positions)
        sketchedSpots_.clear();
    cabin_ = cabin;
    layout_ = CabinLayout(cabin);
    pressedAt_.reset();
    draggedBy_ = {};
    markers_.clear();
    for (const Speaker& speaker : cabin.speakers)
        markers_.push_back({{false, speaker.number},
                            QString::fromStdString(cabin.speakerLabel(speaker.number)),
                            speaker.place.has_value()});
    for (const Seat& seat : cabin.seats)
        markers_.push_back({{true, seat.number},
                            QString::fromStdString(cabin.seatLabel(seat.number)),
                            std::ranges::any_of(cabin.positions, [&](const Position& position) {
                                return position.seat == seat.number && position.place;
                            })});
    arrange();
}

void CabinView::setStates(std::map<CabinItem, State> states) {
    const bool hadLongText = hasLongText(states_);
    states_ = std::move(states);
    if (hasLongText(states_) != hadLongText)
        arrange();
    QStringList spoken;
    for (const Marker& marker : markers_)
        spoken << marker.name + u' ' + state(marker.item).text;
    setAccessibleDescription(spoken.join(u'\n'));
    update();
}

CabinView::State CabinView::state(CabinItem item) const {
    const auto found = states_.find(item);
    return found == states_.end() ? State() : found->second;
}

QRectF CabinView::box(CabinItem item) const {
    const auto found = std::ranges::find(markers_, item, &Marker::item);
    return found == markers_.end() ? QRectF() : found->box;
}

QRectF CabinView::floor() const {
    return QRectF(rect()).adjusted(fontMetrics().height() + 6, 6, -6, -6);
}

void CabinView::arrange() {
    std::vector<QPointF> spots = layout_.spots;
    for (std::size_t index = 0; index < spots.size(); ++index)
        if (!markers_[index].hasCoordinates && sketchedSpots_.contains(markers_[index].item))
            spots[index] = sketchedSpots_[markers_[index].item];
    const double line = fontMetrics().height();
    // Two seats must fit between the speakers at the sides, or they would be pushed out of place.
    const double tallest = std::clamp(floor().height() / 4.6, line, line * 2 + 9);
    constexpr std::size_t mostWideMarkers = 12;
    const double widest = line * (markers_.size() > mostWideMarkers ? 7 : 10);
    const QSizeF largest =
        hasLongText(states_) ? QSizeF(line * 8.5, line * 3 + 9) : QSizeF(widest, tallest);
    const std::vector<QRectF> boxes = boxesAt(spots, floor(), largest);
    for (std::size_t index = 0; index < boxes.size(); ++index)
        markers_[index].box = boxes[index];
    update();
}

CabinView::Marker* CabinView::markerAt(QPointF point) {
    const auto found = std::ranges::find_if(
        markers_, [point](const Marker& marker) { return marker.box.contains(point); });
    return found == markers_.end() ? nullptr : &*found;
}

CabinView::Marker* CabinView::current() {
    const auto found = std::ranges::find(markers_, current_, &Marker::item);
    return editable_ && found != markers_.end() ? &*found : nullptr;
}

void CabinView::askForName() {
    if (!current())
        return;
    auto* dialog = new QInputDialog(this);
    dialog->setAttribute(Qt::WA_DeleteOnClose);
    dialog->setWindowTitle(current_.isSeat ? tr("Rename seat") : tr("Rename speaker"));
    dialog->setLabelText(tr("Name"));
    dialog->setTextValue(current()->name);
    connect(
        dialog, &QInputDialog::textValueSelected, this,
        [this, item = current_](const QString& name) { emit renamed(item, name.simplified()); });
    dialog->open();
}

bool CabinView::event(QEvent* event) {
    if (event->type() != QEvent::ToolTip)
        return QWidget::event(event);
    const auto* help = static_cast<QHelpEvent*>(event);
    const Marker* marker = markerAt(help->pos());
    QToolTip::showText(
        help->globalPos(),
        marker ? QStringLiteral("<b>%1</b><br>%2")
                     .arg(marker->name.toHtmlEscaped(), state(marker->item).text.toHtmlEscaped())
               : toolTip(),
        this);
    return true;
}

void CabinView::resizeEvent(QResizeEvent* /*event*/) {
    arrange();
}

void CabinView::mousePressEvent(QMouseEvent* event) {
    const Marker* marker = markerAt(event->position());
    current_ = marker ? marker->item : CabinItem();
    if (current() && event->button() == Qt::LeftButton)
        pressedAt_ = event->position();
    update();
}

void CabinView::mouseMoveEvent(QMouseEvent* event) {
    if (!pressedAt_ || !current())
        return;
    const QPointF by = event->position() - *pressedAt_;
    if (draggedBy_.isNull() && by.manhattanLength() < QApplication::startDragDistance())
        return;
    const QRectF from = current()->box;
    const QRectF limit = floor().united(from);
    draggedBy_ = {std::clamp(by.x(), limit.left() - from.left(), limit.right() - from.right()),
                  std::clamp(by.y(), limit.top() - from.top(), limit.bottom() - from.bottom())};
    update();
}

void CabinView::mouseReleaseEvent(QMouseEvent* /*event*/) {
    pressedAt_.reset();
    const QPointF by = std::exchange(draggedBy_, {});
    if (by.isNull() || !current())
        return;
    const QSizeF room = (floor().size() - current()->box.size()).expandedTo({1, 1});
    if (current()->hasCoordinates) {
        emit moved(current_, by.x() / room.width() * layout_.sizeM.width(),
                   -by.y() / room.height() * layout_.sizeM.height());
    } else {
        const QPointF corner = current()->box.topLeft() + by - floor().topLeft();
        sketchedSpots_[current_] = {corner.x() / room.width(), corner.y() / room.height()};
    }
    arrange();
}

void CabinView::mouseDoubleClickEvent(QMouseEvent* event) {
    mousePressEvent(event);
    pressedAt_.reset();
    askForName();
}

void CabinView::contextMenuEvent(QContextMenuEvent* event) {
    if (!current())
        return;
    auto* menu = new QMenu(this);
    menu->setAttribute(Qt::WA_DeleteOnClose);
    connect(menu->addAction(tr("Rename…")), &QAction::triggered, this, &CabinView::askForName);
    connect(menu->addAction(state(current_).on ? tr("Switch off") : tr("Switch on")),
            &QAction::triggered, this, [this, item = current_] { emit switched(item); });
    menu->popup(event->globalPos());
}

void CabinView::keyPressEvent(QKeyEvent* event) {
    const int key = event->key();
    if (!markers_.empty() && (key == Qt::Key_Left || key == Qt::Key_Right)) {
        const auto count = std::ssize(markers_);
        const auto step = key == Qt::Key_Right ? 1 : count - 1;
        const auto next = current() ? (current() - markers_.data() + step) % count : 0;
        current_ = markers_[std::size_t(next)].item;
        update();
    } else if (key == Qt::Key_Space && current()) {
        emit switched(current_);
    } else if (key == Qt::Key_F2) {
        askForName();
    } else {
        QWidget::keyPressEvent(event);
    }
}

void CabinView::paintEvent(QPaintEvent* /*event*/) {
    QPainter painter(this);
    painter.setRenderHint(QPainter::Antialiasing);
    painter.setPen(inkColor(0.3, palette()));
    painter.setBrush(inkColor(0.04, palette()));
    painter.drawRoundedRect(floor().adjusted(-5, -5, 5, 5), 12, 12);
    painter.setPen(inkColor(0.65, palette()));
    if (markers_.empty())
        painter.drawText(floor(), Qt::AlignCenter, tr("No speakers or seats yet."));
    painter.rotate(-90);
    painter.drawText(QRectF(-height(), 0, height(), fontMetrics().height()), Qt::AlignCenter,
                     tr("Front"));
    painter.rotate(90);

    for (const Marker& marker : markers_)
        if (marker.item != current_)
            paintMarker(painter, marker);
    painter.translate(draggedBy_);
    if (const auto top = std::ranges::find(markers_, current_, &Marker::item);
        top != markers_.end())
        paintMarker(painter, *top);
}

void CabinView::paintMarker(QPainter& painter, const Marker& marker) const {
    const State shown = state(marker.item);
    const auto [isSeat, number] = marker.item;
    const QColor color = !shown.on ? inkColor(0.35, palette())
                         : isSeat  ? seatColor(number, palette())
                                   : speakerColor(number, palette());
    const bool marked = shown.highlighted || (hasFocus() && marker.item == current_);
    painter.setPen(QPen(marked ? palette().color(QPalette::Highlight) : color, marked ? 3 : 1,
                        shown.on ? Qt::SolidLine : Qt::DashLine));
    painter.setBrush(inkColor(0, palette()));
    const double rounding = isSeat ? 10 : 1;
    painter.drawRoundedRect(marker.box, rounding, rounding);

    QRectF room = marker.box.adjusted(4, 2, -3, -2);
    const double line = fontMetrics().height();
    const bool compact = room.width() < 6 * line;
    const auto textLines = double(shown.text.count(u'\n') + 1);
    const double side =
        textLines > 1 ? line : std::min(room.height() - 4, room.width() * (compact ? 0.4 : 0.2));
    paintGauge(painter, {room.left(), room.center().y() - side / 2, side, side}, isSeat, color,
               shown.gauge);
    room.setLeft(room.left() + side + 3);

    const auto fitted = [&](const QString& text) {
        return fontMetrics().elidedText(text, Qt::ElideMiddle, int(room.width()));
    };
    const QString name =
        compact && fitted(marker.name) != marker.name ? locale().toString(number) : marker.name;
    // A truncated number would be misread, so it is shrunk or left to the tooltip.
    const double scale = room.width() / (fontMetrics().size(0, shown.text).width() + 6);
    const bool twoLines =
        !shown.text.isEmpty() && room.height() > 0.8 * (textLines + 1) * line && scale > 0.7;
    painter.setFont(font());
    painter.setPen(inkColor(shown.on ? 1 : 0.6, palette()));
    painter.drawText(room, twoLines ? Qt::AlignTop : Qt::AlignVCenter, fitted(name));
    painter.setPen(inkColor(0.65, palette()));
    if (!twoLines)
        return;
    QFont smaller = font();
    smaller.setPointSizeF(QFontInfo(smaller).pointSizeF() * std::min(scale, 1.0));
    painter.setFont(smaller);
    painter.drawText(room, Qt::AlignBottom | Qt::TextDontClip, shown.text);
}

} // namespace evenseat
