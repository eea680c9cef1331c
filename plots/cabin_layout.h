#pragma once

#include "core/model/measurement.h"

#include <QRectF>

namespace evenseat {

/// A cabin from above, in a unit square: the front is at the left, so its left side is below.
struct CabinLayout {
    /// What has no coordinates gets a likely spot: speakers along the sides, and seats in rows.
    explicit CabinLayout(const Cabin& cabin = {});

    std::vector<QPointF> spots; ///< the speakers, then the seats
    QSizeF sizeM;               ///< of the square, for what has coordinates
};

/// A box for each spot, as near to it in `area` as can be without overlap. They all have one size,
/// which is `largest` if there is room.
std::vector<QRectF> boxesAt(const std::vector<QPointF>& spots, const QRectF& area, QSizeF largest);

} // namespace evenseat
