#include "app/gui/widgets/tone.h"

#include <QPalette>

namespace evenseat {

QColor toneColor(Tone tone, const QPalette& palette) {
    const bool dark = palette.color(QPalette::Window).lightness() < 128;
    switch (tone) {
    case Tone::Accent:
        return QRgb(dark ? 0x6cb2f7 : 0x1565c0);
    case Tone::Good:
        return QRgb(dark ? 0x5fcf9b : 0x14784e);
    case Tone::Caution:
        return QRgb(dark ? 0xf2b74f : 0x9a5b00);
    case Tone::Bad:
        return QRgb(dark ? 0xff8a80 : 0xb9261c);
    case Tone::Quiet:
        break;
    }
    return QRgb(dark ? 0xa9aeb5 : 0x5c6269);
}

QColor toneWash(Tone tone, const QPalette& palette) {
    QColor color = toneColor(tone, palette);
    color.setAlphaF(0.13f);
    return color;
}

} // namespace evenseat
