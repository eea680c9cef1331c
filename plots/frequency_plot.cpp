#include "plots/frequency_plot.h"

#include "plots/axis.h"
#include "plots/colors.h"

#include <QEvent>
#include <QPainter>
#include <QVBoxLayout>

#include <qwt_legend.h>
#include <qwt_painter.h>
#include <qwt_plot.h>
#include <qwt_plot_canvas.h>
#include <qwt_plot_curve.h>
#include <qwt_plot_grid.h>
#include <qwt_plot_layout.h>
#include <qwt_plot_renderer.h>
#include <qwt_scale_engine.h>
#include <qwt_scale_map.h>
#include <qwt_scale_widget.h>
#include <qwt_text.h>

#include <functional>

namespace evenseat {
namespace {

class OrdinaryLogScale : public QwtLogScaleEngine {
public:
    QwtScaleDiv divideScale(double low, double high, int maxMajor, int /*maxMinor*/,
                            double /*step*/) const override {
        const std::vector<double> ticks = logTicks(low, high, maxMajor);
        return QwtScaleDiv(low, high, {}, {}, QList<double>(ticks.begin(), ticks.end()));
    }
};

class OrdinaryLabels : public QwtScaleDraw {
public:
    OrdinaryLabels() {
        enableComponent(Backbone, false);
        enableComponent(Ticks, false);
    }
    QwtText label(double value) const override {
        return {evenseat::tickLabel(value), QwtText::PlainText};
    }
};

/// A plot item that leaves the painting to a function, so that it shows in exports too.
class Layer : public QwtPlotItem {
public:
    using Paint = std::function<void(QPainter&, const QwtScaleMap& x, const QRectF& canvas)>;

    Layer(QwtPlot* plot, double z, Paint paint) : paint_(std::move(paint)) {
        setZ(z);
        setRenderHint(RenderAntialiased);
        attach(plot);
    }
    void draw(QPainter* painter, const QwtScaleMap& x, const QwtScaleMap& /*y*/,
              const QRectF& canvas) const override {
        paint_(*painter, x, canvas);
    }

private:
    Paint paint_;
};

QPen penFor(const Curve& curve, bool crowded, const QPalette& palette) {
    if (curve.role == Curve::Role::Limit)
        return {warningColor(palette), 1, Qt::DashLine};

    QColor color = inkColor(0.8, palette);
    if (curve.subject == Curve::Subject::Seat)
        color = seatColor(curve.number, palette);
    else if (curve.subject == Curve::Subject::Speaker)
        color = speakerColor(curve.number, palette);

    if (curve.role == Curve::Role::Reference) {
        color.setAlphaF(crowded ? 0.25F : 0.5F);
        return {color, 1};
    }
    return {color, crowded ? 1 : 1.8}; // wide lines are many times slower to paint
}

} // namespace

struct FrequencyPlot::Parts {
    QwtPlot* plot = nullptr; // owns the items
    QwtPlotGrid* grid = nullptr;
    std::vector<QwtPlotCurve*> lines;

    std::vector<Curve> curves;
    std::vector<double> picksHz;
    Band band;
    QString placeholder;

    void setUpAxis(QwtAxisId axis, const QString& title, Scale scale, int maxTicks) const {
        QwtText text(title, QwtText::PlainText);
        text.setFont(plot->font());
        plot->setAxisTitle(axis, text);
        plot->setAxisFont(axis, plot->font());
        plot->setAxisScaleDraw(axis, new OrdinaryLabels);
        plot->setAxisMaxMajor(axis, maxTicks);
        if (scale == Scale::Logarithmic)
            plot->setAxisScaleEngine(axis, new OrdinaryLogScale);
    }

    void applyColors(const QPalette& palette) const {
        constexpr std::size_t crowdedFrom = 20;
        for (std::size_t i = 0; i < lines.size(); ++i)
            lines[i]->setPen(penFor(curves[i], lines.size() >= crowdedFrom, palette));
        grid->setMajorPen(inkColor(0.1, palette));
        plot->setCanvasBackground(inkColor(0, palette));
        plot->replot();
    }

    void paintBackdrop(QPainter& painter, const QwtScaleMap& x, const QRectF& canvas,
                       const QPalette& palette) const {
        if (curves.empty()) {
            painter.fillRect(canvas, inkColor(0.04, palette));
            painter.setPen(inkColor(0.65, palette));
            painter.drawText(canvas.adjusted(20, 0, -20, 0), Qt::AlignCenter | Qt::TextWordWrap,
                             placeholder);
            return;
        }
        if (band.lowHz > 0) {
            QColor shade = inkColor(1, palette);
            shade.setAlphaF(0.055F);
            painter.fillRect(canvas.adjusted(0, 0, x.transform(band.lowHz) - canvas.right(), 0),
                             shade);
            painter.fillRect(canvas.adjusted(x.transform(band.highHz) - canvas.left(), 0, 0, 0),
                             shade);
        }
        painter.setPen(QPen(pickColor(palette), 1, Qt::DashLine));
        for (const double hz : picksHz)
            painter.drawLine(
                QLineF(x.transform(hz), canvas.top(), x.transform(hz), canvas.bottom()));
    }
};

FrequencyPlot::FrequencyPlot(const QString& valueTitle, Scale scale, QWidget* parent)
    : QWidget(parent), parts_(std::make_unique<Parts>()) {
    QwtPainter::setRoundingAlignment(false); // whole pixels would make gentle slopes into stairs
    auto* plot = parts_->plot = new QwtPlot(this);
    auto* area = new QwtPlotCanvas(plot);
    area->setFrameStyle(QFrame::NoFrame);
    area->setPaintAttribute(QwtPlotCanvas::BackingStore, false);
    area->unsetCursor();
    plot->setCanvas(area);
    plot->plotLayout()->setAlignCanvasToScales(true);
    plot->plotLayout()->setSpacing(2);
    plot->insertLegend(new QwtLegend, QwtPlot::TopLegend);
    plot->setSizePolicy(QSizePolicy::Ignored, QSizePolicy::Ignored);

    parts_->setUpAxis(QwtAxis::XBottom, tr("Frequency (Hz)"), Scale::Logarithmic, 12);
    parts_->setUpAxis(QwtAxis::YLeft, valueTitle, scale, 7);
    // Stacked plots then share their frequency axis.
    plot->axisScaleDraw(QwtAxis::YLeft)->setMinimumExtent(fontMetrics().horizontalAdvance("0000"));

    parts_->grid = new QwtPlotGrid;
    parts_->grid->setVisible(false);
    parts_->grid->attach(plot);
    new Layer(plot, 15, [this](QPainter& painter, const QwtScaleMap& x, const QRectF& rect) {
        parts_->paintBackdrop(painter, x, rect, palette());
    });
    new Layer(plot, 30, [this](QPainter& painter, const QwtScaleMap&, const QRectF&) {
        if (!parts_->curves.empty())
            paintOverlay(painter);
    });

    auto* layout = new QVBoxLayout(this);
    layout->setContentsMargins({});
    layout->addWidget(plot);
    setMinimumSize(280, 140);
    setSizePolicy(QSizePolicy::Expanding, QSizePolicy::Expanding);

    setFrequencyRange({20, 500});
    scale == Scale::Logarithmic ? setValueRange(1, 100) : setValueRange(-20, 10);
    parts_->applyColors(palette());
}

FrequencyPlot::~FrequencyPlot() {
    delete parts_->plot; // its layers refer to parts_
}

void FrequencyPlot::setCurves(std::vector<Curve> curves) {
    // Items are reused, so that the legend stays in place from one result to the next.
    auto& lines = parts_->lines;
    for (; lines.size() > curves.size(); lines.pop_back())
        delete lines.back();
    while (lines.size() < curves.size()) {
        auto* line = lines.emplace_back(new QwtPlotCurve);
        line->setRenderHint(QwtPlotItem::RenderAntialiased);
        line->setLegendAttribute(QwtPlotCurve::LegendShowLine);
        line->setLegendIconSize({16, 8});
        line->setItemAttribute(QwtPlotItem::Legend, false);
        line->attach(parts_->plot);
    }

    for (std::size_t i = 0; i < curves.size(); ++i) {
        const Curve& curve = curves[i];
        constexpr int longestNamePx = 130;
        const QString name = fontMetrics().elidedText(curve.name, Qt::ElideRight, longestNamePx);
        lines[i]->setTitle(QwtText(name, QwtText::PlainText));
        lines[i]->setItemAttribute(QwtPlotItem::Legend, !name.isEmpty());
        lines[i]->setZ(curve.role == Curve::Role::Main ? 21 : 20);
        lines[i]->setSamples(curve.hz.data(), curve.values.data(),
                             int(std::min(curve.hz.size(), curve.values.size())));
    }
    parts_->grid->setVisible(!curves.empty());
    parts_->curves = std::move(curves);
    parts_->applyColors(palette());
}

const std::vector<Curve>& FrequencyPlot::curves() const {
    return parts_->curves;
}

void FrequencyPlot::setHorizontalTitle(const QString& title, Scale scale) {
    parts_->setUpAxis(QwtAxis::XBottom, title, scale, 12);
}

void FrequencyPlot::renderTo(QPainter& painter, const QRectF& area) {
    if (!isVisible()) {
        resize((area.size() * logicalDpiX() / painter.device()->logicalDpiX()).toSize());
        grab(); // lays it out
    }
    QwtPlotRenderer renderer;
    renderer.setDiscardFlag(QwtPlotRenderer::DiscardBackground);
    renderer.render(parts_->plot, &painter, area);
}

void FrequencyPlot::setFrequencyRange(Band range) {
    parts_->plot->setAxisScale(QwtAxis::XBottom, range.lowHz, range.highHz);
    parts_->plot->replot();
}

void FrequencyPlot::setValueRange(double low, double high, double step) {
    parts_->plot->setAxisScale(QwtAxis::YLeft, low, high, step);
    parts_->plot->replot();
}

void FrequencyPlot::setBand(Band band) {
    parts_->band = band;
    setFrequencyRange(withMargins(band));
}

void FrequencyPlot::setPicks(const std::vector<double>& picksHz) {
    parts_->picksHz = picksHz;
    canvas()->update();
}

const std::vector<double>& FrequencyPlot::picks() const {
    return parts_->picksHz;
}

void FrequencyPlot::setPlaceholder(const QString& reason) {
    if (std::exchange(parts_->placeholder, reason) != reason && parts_->curves.empty())
        canvas()->update();
}

QWidget* FrequencyPlot::canvas() const {
    return parts_->plot->canvas();
}

QPoint FrequencyPlot::canvasPoint(double hz) const {
    return {qRound(parts_->plot->transform(QwtAxis::XBottom, hz)), canvas()->height() / 2};
}

QPointF FrequencyPlot::canvasPoint(double hz, double value) const {
    return {parts_->plot->transform(QwtAxis::XBottom, hz),
            parts_->plot->transform(QwtAxis::YLeft, value)};
}

double FrequencyPlot::hzAt(double canvasX) const {
    return parts_->plot->invTransform(QwtAxis::XBottom, canvasX);
}

void FrequencyPlot::paintOverlay(QPainter& /*painter*/) const {}

void FrequencyPlot::changeEvent(QEvent* event) {
    if (event->type() == QEvent::PaletteChange)
        parts_->applyColors(palette());
    QWidget::changeEvent(event);
}

} // namespace evenseat
