#include "plots/base/curve_painting.h"

#include "plots/base/colors.h"
#include "plots/base/shown_curves.h"

#include <QPaintEngine>
#include <QPainter>

#include <qwt_clipper.h>
#include <qwt_scale_map.h>

#include <cmath>

namespace evenseat {
namespace {

/// Just outside the axes. Curves are cut to this, because Qt's SVG has no clipping.
QRectF viewOf(const QwtScaleMap& x, const QwtScaleMap& y) {
    return QRectF(QPointF(x.p1(), y.p2()), QPointF(x.p2(), y.p1())).adjusted(-2, -2, 2, 2);
}

/// The points in view and one more at each side, in runs between the gaps.
std::vector<QPolygonF> runsOf(const std::vector<double>& hz, const std::vector<double>& values,
                              const QwtScaleMap& x, const QwtScaleMap& y) {
    constexpr double farPx = 20000;
    const std::size_t count = std::min(hz.size(), values.size());
    std::vector<QPolygonF> runs(1);
    for (std::size_t i = 0; i < count; ++i) {
        if ((i + 1 < count && hz[i + 1] < x.s1()) || (i > 0 && hz[i - 1] > x.s2()))
            continue;
        if (!std::isnan(values[i]))
            runs.back() << QPointF(x.transform(hz[i]),
                                   std::clamp(y.transform(values[i]), -farPx, farPx));
        else if (!runs.back().isEmpty())
            runs.emplace_back();
    }
    return runs;
}

void paintRun(QPainter& painter, const QPolygonF& run) {
    const QPen& pen = painter.pen();
    if (painter.paintEngine()->type() != QPaintEngine::Raster || pen.style() != Qt::SolidLine ||
        pen.widthF() <= 1)
        return painter.drawPolyline(run);
    // Separate segments paint many times faster than one wide polyline.
    QList<QLineF> segments;
    for (qsizetype i = 1; i < run.size(); ++i)
        segments.append({run[i - 1], run[i]});
    painter.drawLines(segments);
}

void paintBand(QPainter& painter, const Curve& band, const QwtScaleMap& x, const QwtScaleMap& y,
               const QColor& color) {
    QPolygonF outline = runsOf(band.hz, band.lowValues, x, y).front();
    std::ranges::reverse(outline);
    outline << runsOf(band.hz, band.values, x, y).front();
    painter.save();
    painter.setRenderHint(QPainter::Antialiasing, false); // slow, and unseen on so faint an edge
    painter.setPen(Qt::NoPen);
    painter.setBrush(color);
    painter.drawPolygon(QwtClipper::clippedPolygonF(viewOf(x, y), outline, true));
    painter.restore();
}

} // namespace

QPen penFor(const Curve& curve, const QPalette& palette) {
    using enum Curve::Role;
    if (curve.role == Limit)
        return {warningColor(palette), 1, Qt::DashLine};
    if (curve.role == Target)
        return {inkColor(0.9, palette), 1, Qt::DashLine};
    if (!curve.lowValues.empty()) {
        QColor shade = curve.role == Main ? seatColor(1, palette) : inkColor(0.7, palette);
        shade.setAlphaF(curve.role != Main ? 0.18F : curve.number == innerBand ? 0.45F : 0.25F);
        return {shade};
    }

    QColor color = inkColor(0.8, palette);
    if (curve.subject == Curve::Subject::Seat)
        color = seatColor(curve.number, palette);
    else if (curve.subject == Curve::Subject::Speaker)
        color = speakerColor(curve.number, palette);
    const Qt::PenStyle style =
        curve.subject == Curve::Subject::None ? Qt::SolidLine : lineStyle(curve.number);
    if (curve.role == Main)
        return {color, 1.8, style};
    color.setAlphaF(curve.role == Earlier ? 0.9F : 0.55F);
    return {color, 1, curve.role == Earlier ? Qt::DotLine : style};
}

void paintCurves(QPainter& painter, const std::vector<Curve>& curves, const QwtScaleMap& x,
                 const QwtScaleMap& y, const QPalette& palette) {
    using enum Curve::Role;
    for (const Curve& curve : curves)
        if (!curve.lowValues.empty())
            paintBand(painter, curve, x, y, penFor(curve, palette).color());
    for (const Curve::Role role : {Earlier, Reference, Limit, Main, Target}) {
        for (const Curve& curve : curves) {
            if (curve.role != role || !curve.lowValues.empty())
                continue;
            painter.setPen(penFor(curve, palette));
            for (const QPolygonF& run : runsOf(curve.hz, curve.values, x, y))
                paintRun(painter, QwtClipper::clippedPolygonF(viewOf(x, y), run));
        }
    }
}

void CurvePicture::paint(QPainter& painter, const std::vector<Curve>& curves, const QwtScaleMap& x,
                         const QwtScaleMap& y, QSize canvasSize, const QPalette& palette) {
    const double pixelRatio = painter.device()->devicePixelRatio();
    if (const QSize size = canvasSize * pixelRatio; image_.size() != size) {
        image_ = QImage(size, QImage::Format_ARGB32_Premultiplied);
        image_.setDevicePixelRatio(pixelRatio);
        outdate();
    }
    const std::array scales{x.s1(), x.s2(), x.p1(), x.p2(), y.s1(), y.s2(), y.p1(), y.p2()};
    if (std::exchange(scales_, scales) != scales) {
        image_.fill(Qt::transparent);
        QPainter own(&image_);
        own.setRenderHints(painter.renderHints());
        paintCurves(own, curves, x, y, palette);
    }
    painter.drawImage(0, 0, image_);
}

void paintSwatch(QPainter& painter, const QRectF& area, const Curve& curve,
                 const QPalette& palette) {
    QPen pen = penFor(curve, palette);
    if (!curve.lowValues.empty())
        pen.setWidthF(area.height() * 0.6);
    pen.setCapStyle(Qt::FlatCap);
    painter.setPen(pen);
    painter.drawLine(QLineF(area.left(), area.center().y(), area.right(), area.center().y()));
}

} // namespace evenseat
