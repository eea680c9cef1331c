#include "app/gui/window/step_button.h"

#include <QPainter>

namespace evenseat {

StepButton::StepButton(int number, const QString& title) : number_(number) {
    setText(title);
    setAccessibleName(title);
    setCheckable(true);
    setAttribute(Qt::WA_Hover);
    setFocusPolicy(Qt::TabFocus);
    setSizePolicy(QSizePolicy::Preferred, QSizePolicy::Fixed);
}

void StepButton::setSummary(const StepSummary& summary) {
    if (summary.text == summary_.text && summary.tone == summary_.tone)
        return;
    summary_ = summary;
    setAccessibleDescription(summary.text);
    update();
}

QSize StepButton::sizeHint() const {
    return {fontMetrics().height() * 16, fontMetrics().height() * 2 + 14};
}

void StepButton::paintEvent(QPaintEvent*) {
    QPainter painter(this);
    painter.setRenderHint(QPainter::Antialiasing);
    const QColor accent = toneColor(Tone::Accent, palette());
    if (isChecked() || underMouse()) {
        painter.setPen(isChecked() ? QPen(accent) : QPen(Qt::NoPen));
        painter.setBrush(toneWash(isChecked() ? Tone::Accent : Tone::Quiet, palette()));
        painter.drawRoundedRect(QRectF(rect()).adjusted(0.5, 0.5, -0.5, -0.5), 7, 7);
    }

    const int line = fontMetrics().height();
    const double diameter = line * 1.75;
    const QRectF disc(9, (height() - diameter) / 2, diameter, diameter);
    const bool pending = summary_.tone == Tone::Quiet;
    const QColor color = pending && isChecked() ? accent : toneColor(summary_.tone, palette());
    const bool filled = !pending || isChecked();
    painter.setPen(QPen(color, 1.5));
    painter.setBrush(filled ? QBrush(color) : QBrush());
    painter.drawEllipse(disc);

    QFont bold = font();
    bold.setBold(true);
    painter.setFont(bold);
    painter.setPen(filled ? palette().color(QPalette::Base) : color);
    painter.drawText(disc, Qt::AlignCenter, QString::number(number_));

    const int left = int(disc.right()) + 9;
    const QRect title(left, height() / 2 - line, width() - left - 6, line);
    bold.setUnderline(hasFocus() && window()->testAttribute(Qt::WA_KeyboardFocusChange));
    painter.setFont(bold);
    painter.setPen(palette().color(QPalette::WindowText));
    painter.drawText(title, Qt::AlignVCenter, text());
    painter.setFont(font());
    painter.setPen(toneColor(summary_.tone == Tone::Good ? Tone::Quiet : summary_.tone, palette()));
    painter.drawText(title.translated(0, line), Qt::AlignVCenter,
                     fontMetrics().elidedText(summary_.text, Qt::ElideRight, title.width()));
}

} // namespace evenseat
