#include "app/gui/widgets/outlined_style.h"

#include <QPainter>
#include <QStyleOption>

namespace evenseat {
namespace {

constexpr float tickBoxOpacity = 0.55F;
constexpr float fieldOpacity = 0.3F;

void outlineIfDark(QPainter& painter, const QStyleOption& option, QPalette::ColorRole role,
                   float opacity, double radius = 2) {
    if (option.palette.window().color().lightness() > 127)
        return;
    QColor outline = option.palette.color(role);
    outline.setAlphaF(opacity);
    painter.save();
    painter.setRenderHint(QPainter::Antialiasing);
    painter.setPen(outline);
    painter.setBrush(Qt::NoBrush);
    painter.drawRoundedRect(QRectF(option.rect).adjusted(0.5, 0.5, -0.5, -0.5), radius, radius);
    painter.restore();
}

/// Fusion colours the outline of the one that has the focus.
void outlineField(QPainter& painter, const QStyleOption& option) {
    if (!option.state.testFlag(QStyle::State_HasFocus))
        outlineIfDark(painter, option, QPalette::Text, fieldOpacity);
}

} // namespace

void OutlinedStyle::drawPrimitive(PrimitiveElement element, const QStyleOption* option,
                                  QPainter* painter, const QWidget* widget) const {
    QProxyStyle::drawPrimitive(element, option, painter, widget);
    if (element == PE_IndicatorCheckBox)
        outlineIfDark(*painter, *option, QPalette::Text, tickBoxOpacity);
    else if (element == PE_IndicatorRadioButton)
        outlineIfDark(*painter, *option, QPalette::Text, tickBoxOpacity,
                      option->rect.width() / 2.0);
    else if (element == PE_PanelButtonCommand && option->state.testFlag(State_On))
        outlineIfDark(*painter, *option, QPalette::Link, 1);
    else if (element == PE_FrameLineEdit)
        outlineField(*painter, *option);
}

void OutlinedStyle::drawComplexControl(ComplexControl control, const QStyleOptionComplex* option,
                                       QPainter* painter, const QWidget* widget) const {
    QProxyStyle::drawComplexControl(control, option, painter, widget);
    const auto* combo = qstyleoption_cast<const QStyleOptionComboBox*>(option);
    if (control == CC_SpinBox || (combo && combo->editable))
        outlineField(*painter, *option);
}

} // namespace evenseat
