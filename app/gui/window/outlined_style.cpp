#include "app/gui/window/outlined_style.h"

#include <QPainter>
#include <QStyleOption>

namespace evenseat {

void OutlinedStyle::drawPrimitive(PrimitiveElement element, const QStyleOption* option,
                                  QPainter* painter, const QWidget* widget) const {
    QProxyStyle::drawPrimitive(element, option, painter, widget);
    const bool tickable = element == PE_IndicatorCheckBox || element == PE_IndicatorRadioButton;
    const bool pressedIn = element == PE_PanelButtonCommand && option->state.testFlag(State_On);
    if (!(tickable || pressedIn) || option->palette.window().color().lightness() > 127)
        return;

    QColor outline = option->palette.color(pressedIn ? QPalette::Link : QPalette::Text);
    outline.setAlphaF(pressedIn ? 1.0F : 0.55F);
    const QRectF box = QRectF(option->rect).adjusted(0.5, 0.5, -0.5, -0.5);
    const double radius = element == PE_IndicatorRadioButton ? box.width() / 2 : 2;
    painter->save();
    painter->setRenderHint(QPainter::Antialiasing);
    painter->setPen(outline);
    painter->setBrush(Qt::NoBrush);
    painter->drawRoundedRect(box, radius, radius);
    painter->restore();
}

} // namespace evenseat
