#pragma once

#include "plots/base/curve.h"

#include <QImage>
#include <QPen>

#include <array>

class QPalette;
class QwtScaleMap;

namespace evenseat {

/// For a shaded range, the pen's colour is the fill.
QPen penFor(const Curve& curve, const QPalette& palette);

/// Paints shaded ranges, then faint curves, then bold ones. NaN leaves a gap.
void paintCurves(QPainter& painter, const std::vector<Curve>& curves, const QwtScaleMap& x,
                 const QwtScaleMap& y, const QPalette& palette);

/// Keeps the picture that paintCurves() makes, since a cursor or a pick moves far more often than
/// the curves beneath it. For the screen only.
class CurvePicture {
public:
    /// Call this when the curves or the palette change.
    void outdate() { scales_ = {}; }
    void paint(QPainter& painter, const std::vector<Curve>& curves, const QwtScaleMap& x,
               const QwtScaleMap& y, QSize canvasSize, const QPalette& palette);

private:
    QImage image_;
    std::array<double, 8> scales_{}; ///< the ends of both axes, as values and in pixels
};

/// A short piece of the curve, for a legend.
void paintSwatch(QPainter& painter, const QRectF& area, const Curve& curve,
                 const QPalette& palette);

} // namespace evenseat
