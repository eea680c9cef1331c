#include "plots/base/legend.h"

#include "plots/base/colors.h"
#include "plots/base/curve_painting.h"
#include "plots/base/shown_curves.h"

#include <QMenu>
#include <QMouseEvent>
#include <QPainter>

namespace evenseat {
namespace {

constexpr int swatchPx = 16;
constexpr int gapPx = 4;
constexpr int longestNamePx = 160;

QString idOf(const Curve& curve) {
    return QString("%1 %2 ").arg(int(curve.subject)).arg(curve.number) + curve.name;
}

} // namespace

Legend::Legend(QWidget* parent) : QWidget(parent) {
    setAccessibleName(tr("Legend"));
    setToolTip(tr("Click a name to hide or show its curves."));
    setCursor(Qt::PointingHandCursor);
    setFixedHeight(0);
}

void Legend::setCurves(const std::vector<Curve>& curves) {
    entries_.clear();
    for (const bool keys : {false, true})
        for (const Curve& curve : curves)
            if (isKey(curve) == keys && !curve.name.isEmpty() &&
                std::ranges::count(entries_, idOf(curve), &Entry::id) == 0)
                entries_.push_back({idOf(curve), curve});
    arrange();
}

bool Legend::hides(const Curve& curve) const {
    return hiddenIds_.contains(idOf(curve)) ||
           std::ranges::any_of(entries_, [&](const Entry& entry) {
               return isKey(entry.curve) && entry.curve.role == curve.role &&
                      hiddenIds_.contains(entry.id);
           });
}

QRect Legend::entryRect(const QString& name) const {
    for (const Entry& entry : entries_)
        if (entry.curve.name == name)
            return entry.area;
    return {};
}

void Legend::addChoices(QMenu& menu) {
    for (const Entry& entry : entries_) {
        QAction* choice = menu.addAction(QString(entry.label).replace(u'&', "&&"), this,
                                         [this, id = entry.id] { toggle(id); });
        choice->setCheckable(true);
        choice->setChecked(!hiddenIds_.contains(entry.id));
    }
}

void Legend::arrange() {
    const QFontMetrics metrics = fontMetrics();
    QPoint next;
    for (Entry& entry : entries_) {
        entry.label =
            metrics.elidedText(entry.curve.name.simplified(), Qt::ElideRight, longestNamePx);
        const int entryWidth = swatchPx + gapPx + metrics.horizontalAdvance(entry.label) + 2;
        if (next.x() > 0 && next.x() + entryWidth > width())
            next = {0, next.y() + metrics.height()};
        entry.area = {next, QSize(entryWidth, metrics.height())};
        next.rx() += entryWidth + 2 * gapPx;
    }
    setFixedHeight(entries_.empty() ? 0 : next.y() + metrics.height() + 2);
    update();
}

void Legend::toggle(const QString& id) {
    if (!hiddenIds_.remove(id))
        hiddenIds_.insert(id);
    update();
    emit toggled();
}

void Legend::paint(QPainter& painter) const {
    painter.save();
    painter.setRenderHint(QPainter::Antialiasing);
    for (const Entry& entry : entries_) {
        QFont style = font();
        style.setStrikeOut(hiddenIds_.contains(entry.id));
        painter.setFont(style);
        painter.setOpacity(style.strikeOut() ? 0.45 : 1);
        paintSwatch(painter, QRect(entry.area.topLeft(), QSize(swatchPx, entry.area.height())),
                    entry.curve, palette());
        painter.setPen(inkColor(1, palette()));
        painter.drawText(entry.area.adjusted(swatchPx + gapPx, 0, gapPx, 0), Qt::AlignVCenter,
                         entry.label);
    }
    painter.restore();
}

void Legend::paintEvent(QPaintEvent* /*event*/) {
    QPainter painter(this);
    paint(painter);
}

void Legend::resizeEvent(QResizeEvent* /*event*/) {
    arrange();
}

void Legend::mousePressEvent(QMouseEvent* event) {
    for (const Entry& entry : entries_)
        if (event->button() == Qt::LeftButton && entry.area.contains(event->pos()))
            return toggle(QString(entry.id));
}

} // namespace evenseat
