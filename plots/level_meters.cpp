#include "plots/level_meters.h"

#include "plots/base/colors.h"

#include <QPainter>

#include <cmath>

#include <cmath>

namespace evenseat {

namespace {

constexpr double floorDb = -90;
constexpr double hotDb = -6;
constexpr int tickDb = 15;
constexpr int mostFullRows = 4; ///< more inputs than this share the same height

} // namespace

LevelMeters::LevelMeters(QWidget* parent) : QWidget(parent) {
    setAccessibleName(tr("Microphone levels"));
    setSizePolicy(QSizePolicy::Expanding, QSizePolicy::Fixed);
}

void LevelMeters::setInputs(std::vector<int> inputs) {
    inputs_ = std::move(inputs);
    nowDb_.assign(inputs_.size(), floorDb);
    heldDb_ = nowDb_;
    updateGeometry();
    update();
}

void LevelMeters::setPeaks(const std::vector<float>& peaks) {
    for (std::size_t i = 0; i < inputs_.size(); ++i) {
        const bool heard = i < peaks.size() && peaks[i] > 0;
        nowDb_[i] = heard ? std::clamp(20 * std::log10(double(peaks[i])), floorDb, 0.0) : floorDb;
        heldDb_[i] = std::max(heldDb_[i], nowDb_[i]);
    }
    update();
}

QSize LevelMeters::sizeHint() const {
    const int rows = std::clamp(int(inputs_.size()), 1, mostFullRows);
    return {300, rows * (fontMetrics().height() + 4) + fontMetrics().height()};
}

void LevelMeters::paintEvent(QPaintEvent* /*event*/) {
    QPainter painter(this);
    const int line = fontMetrics().height();
    const double left = fontMetrics().horizontalAdvance("Input 00 ");
    const double span = width() - left - fontMetrics().horizontalAdvance("  -00 dBFS");
    const auto xOf = [&](double db) { return left + span * (1 - db / floorDb); };

    painter.setPen(inkColor(0.65, palette()));
    for (int db = 0; db > floorDb; db -= tickDb)
        painter.drawText(QRectF(xOf(db) - 20, height() - line, 40, line), Qt::AlignCenter,
                         QString::number(db));
    painter.drawText(rect(), Qt::AlignRight | Qt::AlignBottom, "dBFS");

    painter.setPen(inkColor(1, palette()));
    for (std::size_t i = 0; i < inputs_.size(); ++i) {
        const double pitch = double(height() - line) / double(inputs_.size());
        const QRectF row(0, pitch * double(i), width(), pitch * 0.85);
        const auto fill = [&](double from, double to, const QColor& color) {
            painter.fillRect(QRectF(from, row.top(), to - from, row.height()), color);
        };
        QColor hotWash = warningColor(palette());
        hotWash.setAlphaF(0.2F);
        fill(left, xOf(0), inkColor(0.08, palette()));
        fill(xOf(hotDb), xOf(0), hotWash);
        fill(left, xOf(nowDb_[i]),
             nowDb_[i] > hotDb ? warningColor(palette()) : seatColor(1, palette()));
        if (heldDb_[i] > floorDb)
            fill(xOf(heldDb_[i]) - 2, xOf(heldDb_[i]), inkColor(1, palette()));
        if (i % std::size_t(std::ceil(line / pitch)) == 0)
            painter.drawText(QRectF(0, row.top(), left, std::max<double>(line, row.height())),
                             Qt::AlignVCenter, tr("Input %1").arg(inputs_[i]));
        if (pitch >= line && heldDb_[i] > floorDb)
            painter.drawText(row, Qt::AlignVCenter | Qt::AlignRight,
                             QString("%1 dBFS").arg(qRound(heldDb_[i])));
    }
}

} // namespace evenseat
