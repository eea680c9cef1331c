#include "plots/base/frequency_plot.h"

#include "plots/base/axis.h"
#include "plots/base/colors.h"
#include "plots/base/curve_painting.h"
#include "plots/base/legend.h"
#include "plots/base/linked_cursor.h"
#include "plots/base/plot_menu.h"
#include "plots/base/plot_view.h"
#include "plots/base/qwt_adapters.h"
#include "plots/base/shown_curves.h"

#include <QEvent>
#include <QGridLayout>
#include <QMenu>
#include <QPainter>
#include <QPicture>
#include <QToolButton>

#include <qwt_painter.h>
#include <qwt_plot.h>
#include <qwt_plot_canvas.h>
#include <qwt_plot_grid.h>
#include <qwt_plot_layout.h>
#include <qwt_plot_renderer.h>
#include <qwt_scale_engine.h>
#include <qwt_scale_map.h>
#include <qwt_scale_widget.h>
#include <qwt_text.h>

namespace evenseat {

struct FrequencyPlot::Parts {
    FrequencyPlot& owner;
    QwtPlot* plot = nullptr; // owns the items
    QwtPlotGrid* grid = nullptr;
    PlotView* view = nullptr;
    Legend* legend = nullptr;

    std::vector<Curve> curves = {};
    std::vector<Curve> shown = {};
    CurvePicture picture = {};
    Curve target = {};
    std::vector<double> picksHz = {};
    Band band = {};
    QString placeholder = {};
    bool overFrequency = true;
    bool smoothable = false;
    bool spreadShown = false;
    bool exporting = false;
    int smoothingPerOctave = 0;           ///< 0 for none
    std::optional<double> ownCursor = {}; ///< for a plot that is not over frequency

    void setUpAxis(QwtAxisId axis, const QString& title, Scale scale, int maxTicks) const {
        QwtText text(title, QwtText::PlainText);
        text.setFont(plot->font());
        plot->setAxisTitle(axis, text);
        plot->setAxisFont(axis, plot->font());
        plot->setAxisScaleDraw(axis, new OrdinaryLabels);
        plot->setAxisMaxMajor(axis, maxTicks);
        if (scale == Scale::Logarithmic)
            plot->setAxisScaleEngine(axis, new OrdinaryLogScale);
        else
            plot->setAxisScaleEngine(axis, new QwtLinearScaleEngine);
    }

    void applyColors(const QPalette& palette) {
        picture.outdate();
        grid->setMajorPen(inkColor(0.1, palette));
        plot->setCanvasBackground(inkColor(0, palette));
        plot->replot();
    }

    void showCurves() {
        picture.outdate();
        shown = curves;
        Extent reach;
        for (Curve& curve : shown) {
            if (smoothingPerOctave > 0)
                curve.values = smoothedDb(curve.hz, curve.values, 1.0 / smoothingPerOctave);
            reach.add(curve.hz, curve.hz, {-HUGE_VAL, HUGE_VAL});
        }
        if (spreadShown)
            shown = withSpread(std::move(shown));
        if (!shown.empty() && !target.hz.empty())
            shown.push_back(target);
        legend->setCurves(shown);
        shareNames(shown);
        std::erase_if(shown, [this](const Curve& curve) { return legend->hides(curve); });
        view->setReach({reach.low, reach.high});
        grid->setVisible(!curves.empty());
        plot->canvas()->update();
    }

    void fillMenu(QMenu& menu) {
        menu.addAction(tr("Zoom in (wheel)"), view, [this] { view->zoom(2); });
        menu.addAction(tr("Zoom out"), view, [this] { view->zoom(0.5); });
        menu.addAction(tr("Reset zoom"), view, &PlotView::reset)->setEnabled(view->isZoomed());
        menu.addSeparator();
        if (smoothable && overFrequency) {
            QMenu* choices = menu.addMenu(tr("Smoothing"));
            for (const int perOctave : {0, 24, 12, 6, 3, 1}) {
                QAction* choice = choices->addAction(
                    perOctave == 0 ? tr("None added") : tr("1/%1 octave").arg(perOctave), view,
                    [this, perOctave] {
                        smoothingPerOctave = perOctave;
                        showCurves();
                    });
                choice->setCheckable(true);
                choice->setChecked(perOctave == smoothingPerOctave);
            }
        }
        if (legend->height() > 0)
            legend->addChoices(*menu.addMenu(tr("Curves")));
        menu.addSeparator();
        const QSize size = pictureSize();
        addExports(menu, owner,
                   {size,
                    [this, size](QPainter& painter) { owner.renderTo(painter, QRect({}, size)); },
                    [this] {
                        return csvOf(shown, plot->axisTitle(QwtAxis::XBottom).text(),
                                     plot->axisTitle(QwtAxis::YLeft).text());
                    }});
    }

    /// The legend and the plot, without the buttons.
    QSize pictureSize() const { return {plot->width(), owner.height()}; }

    void paintCursor(QPainter& painter, const QwtScaleMap& x, const QRectF& canvas) const {
        const std::optional<double> at = overFrequency ? LinkedCursor::shared().hz() : ownCursor;
        if (!at || exporting || *at < x.s1() || *at > x.s2())
            return;
        const double px = x.transform(*at);
        painter.setPen(inkColor(0.5, owner.palette()));
        painter.drawLine(QLineF(px, canvas.top(), px, canvas.bottom()));
        const QString place = overFrequency ? tr("%L1 Hz").arg(*at, 0, 'f', 1)
                                            : QString("%1: %L2")
                                                  .arg(plot->axisTitle(QwtAxis::XBottom).text())
                                                  .arg(*at, 0, 'f', 1);
        paintReadOut(painter, readOut(shown, *at, place), canvas, px, owner);
    }

    /// Overlays are in the canvas's coordinates, which an export lays out a little differently.
    void paintOverlay(QPainter& painter, const QwtScaleMap& x, const QwtScaleMap& y) const {
        painter.save();
        if (exporting) {
            const QwtScaleMap ownX = plot->canvasMap(QwtAxis::XBottom);
            const QwtScaleMap ownY = plot->canvasMap(QwtAxis::YLeft);
            painter.translate(x.p1(), y.p1());
            painter.scale(x.pDist() / ownX.pDist(), y.pDist() / ownY.pDist());
            painter.translate(-ownX.p1(), -ownY.p1());
        }
        owner.paintOverlay(painter);
        painter.restore();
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
    : QWidget(parent), parts_(std::make_unique<Parts>(Parts{*this})) {
    QwtPainter::setRoundingAlignment(false); // whole pixels would make gentle slopes into stairs
    auto* plot = parts_->plot = new QwtPlot(this);
    auto* area = new QwtPlotCanvas(plot);
    area->setFrameStyle(QFrame::NoFrame);
    area->setPaintAttribute(QwtPlotCanvas::BackingStore, false);
    area->unsetCursor();
    plot->setCanvas(area);
    plot->plotLayout()->setAlignCanvasToScales(true);
    plot->plotLayout()->setSpacing(2);
    plot->setSizePolicy(QSizePolicy::Ignored, QSizePolicy::Ignored);

    parts_->setUpAxis(QwtAxis::XBottom, tr("Frequency (Hz)"), Scale::Logarithmic, 12);
    parts_->setUpAxis(QwtAxis::YLeft, valueTitle, scale, 7);
    // Stacked plots then share their frequency axis.
    plot->axisScaleDraw(QwtAxis::YLeft)->setMinimumExtent(fontMetrics().horizontalAdvance("0000"));

    parts_->grid = new QwtPlotGrid;
    parts_->grid->setVisible(false);
    parts_->grid->attach(plot);
    new Layer(
        plot, 15,
        [this](QPainter& painter, const QwtScaleMap& x, const QwtScaleMap& y, const QRectF& rect) {
            parts_->paintBackdrop(painter, x, rect, palette());
            if (parts_->curves.empty())
                return;
            if (parts_->exporting)
                paintCurves(painter, parts_->shown, x, y, palette());
            else
                parts_->picture.paint(painter, parts_->shown, x, y, canvas()->size(), palette());
            parts_->paintOverlay(painter, x, y);
            parts_->paintCursor(painter, x, rect);
        });

    parts_->smoothable = scale == Scale::Linear;
    parts_->legend = new Legend;
    parts_->view = new PlotView(*plot);
    auto* reset = new QToolButton;
    auto* menu = newPlotMenuButton(this, [this](QMenu& empty) { parts_->fillMenu(empty); });
    reset->setObjectName("resetZoom");
    reset->setText(tr("1:1"));
    reset->setAccessibleName(tr("Reset zoom"));
    reset->setToolTip(tr("Reset the zoom. Dragging with the right button pans."));
    reset->setFixedSize(menu->size());
    connect(reset, &QToolButton::clicked, parts_->view, &PlotView::reset);
    connect(parts_->view, &PlotView::changed, reset,
            [this, reset] { reset->setVisible(parts_->view->isZoomed()); });
    connect(parts_->legend, &Legend::toggled, this, [this] { parts_->showCurves(); });
    connect(parts_->view, &PlotView::pointed, this, [this](std::optional<double> x) {
        parts_->ownCursor = x;
        if (parts_->overFrequency)
            LinkedCursor::shared().moveTo(parts_->curves.empty() ? std::nullopt : x);
        else
            canvas()->update();
    });
    connect(&LinkedCursor::shared(), &LinkedCursor::moved, area, qOverload<>(&QWidget::update));

    auto* buttons = new QVBoxLayout;
    buttons->addWidget(menu);
    buttons->addWidget(reset);
    buttons->addStretch();
    auto* layout = new QGridLayout(this);
    layout->setContentsMargins({});
    layout->setSpacing(0);
    layout->addWidget(parts_->legend, 0, 0);
    layout->addWidget(plot, 1, 0);
    layout->addLayout(buttons, 0, 1, 2, 1);
    layout->setColumnStretch(0, 1);
    layout->setRowStretch(1, 1);
    setMinimumSize(280, 140);
    setSizePolicy(QSizePolicy::Expanding, QSizePolicy::Expanding);

    setFrequencyRange({20, 500});
    scale == Scale::Logarithmic ? setValueRange(1, 100) : setValueRange(-20, 10);
    parts_->applyColors(palette());
}

FrequencyPlot::~FrequencyPlot() {
    delete parts_->view; // the canvas sends it events as it goes
    delete parts_->plot; // its layers refer to parts_
}

void FrequencyPlot::setCurves(std::vector<Curve> curves) {
    parts_->curves = std::move(curves);
    parts_->showCurves();
}

const std::vector<Curve>& FrequencyPlot::shownCurves() const {
    return parts_->shown;
}

void FrequencyPlot::setSmoothable(bool smoothable) {
    parts_->smoothable = smoothable;
}

void FrequencyPlot::setSpreadShown(bool shown) {
    parts_->spreadShown = shown;
    parts_->showCurves();
}

void FrequencyPlot::setTargetCurve(Curve target) {
    parts_->target = std::move(target);
    parts_->showCurves();
}

const std::vector<Curve>& FrequencyPlot::curves() const {
    return parts_->curves;
}

void FrequencyPlot::setHorizontalTitle(const QString& title, Scale scale) {
    parts_->overFrequency = false;
    parts_->setUpAxis(QwtAxis::XBottom, title, scale, 12);
}

void FrequencyPlot::renderTo(QPainter& painter, const QRectF& area) {
    const double deviceScale = double(painter.device()->logicalDpiX()) / logicalDpiX();
    if (!isVisible()) {
        const QSize buttons(findChild<QToolButton*>("plotMenu")->width(), 0);
        resize((area.size() / deviceScale).toSize() + buttons);
        for (int pass = 0; pass < 2; ++pass) // lays it out; the legend's rows follow its width
            grab(QRect(0, 0, 1, 1));
    }

    // Recorded as for the screen, so that text and lines keep their proportions on any device.
    const QSizeF size = parts_->pictureSize();
    QPicture picture;
    QPainter recorder(&picture);
    recorder.fillRect(QRectF({}, size), inkColor(0, palette()));
    parts_->legend->paint(recorder);
    QwtPlotRenderer renderer;
    renderer.setDiscardFlag(QwtPlotRenderer::DiscardBackground);
    parts_->exporting = true;
    renderer.render(parts_->plot, &recorder, parts_->plot->geometry());
    parts_->exporting = false;
    recorder.end();

    const double scale =
        std::min(area.width() / size.width(), area.height() / size.height()) / deviceScale;
    painter.save();
    painter.translate(area.topLeft());
    painter.scale(scale, scale);
    painter.drawPicture(0, 0, picture);
    painter.restore();
}

void FrequencyPlot::setFrequencyRange(Band range) {
    parts_->view->setHorizontalHome(range);
}

void FrequencyPlot::setValueRange(double low, double high, double step) {
    parts_->view->setVerticalHome(low, high, step);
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
