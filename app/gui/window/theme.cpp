#include "app/gui/window/theme.h"

#include "app/gui/window/desktop_theme.h"

#include <QApplication>
#include <QPalette>

namespace evenseat {

namespace {

QPalette paletteOf(bool dark) {
    const auto pick = [dark](QRgb light, QRgb night) { return QColor(dark ? night : light); };
    QPalette palette(pick(0xefefef, 0x3a3d42), pick(0xefefef, 0x2b2d31));
    palette.setColor(QPalette::Base, pick(0xffffff, 0x1e1f22));
    palette.setColor(QPalette::AlternateBase, pick(0xf7f7f7, 0x26282c));
    palette.setColor(QPalette::Highlight, pick(0x1565c0, 0x2f6fb5));
    palette.setColor(QPalette::HighlightedText, Qt::white);
    palette.setColor(QPalette::Link, pick(0x1565c0, 0x6cb2f7));
    palette.setColor(QPalette::PlaceholderText, pick(0x6f757c, 0x969ba2));
    for (const auto role : {QPalette::WindowText, QPalette::Text, QPalette::ButtonText}) {
        palette.setColor(role, pick(0x000000, 0xe8eaed));
        palette.setColor(QPalette::Disabled, role, pick(0x94989d, 0x7d828a));
    }
    return palette;
}

} // namespace

Theme::Theme(QObject* parent) : QObject(parent) {}

void Theme::use(const QString& name) {
    name_ = name == "light" || name == "dark" ? name : "system";
    if (name_ == "system" && !std::exchange(asked_, true))
        watchDesktopTheme(*this, [this](const QString& wish) {
            if (std::exchange(desktopName_, wish) != wish)
                apply();
        });
    apply();
}

void Theme::apply() const {
    const QString& name = name_ == "system" ? desktopName_ : name_;
    // An empty palette gives the choice back to the platform.
    QApplication::setPalette(name.isEmpty() ? QPalette() : paletteOf(name == "dark"));
}

} // namespace evenseat
