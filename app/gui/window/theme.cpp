#include "app/gui/window/theme.h"

#include <QApplication>
#include <QPalette>

#include <QtDBus/QDBusConnection>
#include <QtDBus/QDBusMessage>
#include <QtDBus/QDBusVariant>

namespace evenseat {

namespace {

constexpr char appearanceGroup[] = "org.freedesktop.appearance";
constexpr char schemeKey[] = "color-scheme";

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
        askDesktop();
    apply();
}

void Theme::apply() const {
    const QString& name = name_ == "system" ? desktopName_ : name_;
    // An empty palette gives the choice back to the platform.
    QApplication::setPalette(name.isEmpty() ? QPalette() : paletteOf(name == "dark"));
}

// Qt 6.4 does not read the desktop portal's colour scheme, which is all that GNOME sets.
void Theme::askDesktop() {
    if (qEnvironmentVariableIsEmpty("DBUS_SESSION_BUS_ADDRESS"))
        return;
    QDBusMessage read = QDBusMessage::createMethodCall("org.freedesktop.portal.Desktop",
                                                       "/org/freedesktop/portal/desktop",
                                                       "org.freedesktop.portal.Settings", "Read");
    read << QString(appearanceGroup) << QString(schemeKey);
    QDBusConnection bus = QDBusConnection::sessionBus();
    bus.callWithCallback(read, this, SLOT(takeColorScheme(QDBusVariant)));
    bus.connect(read.service(), read.path(), read.interface(), "SettingChanged", this,
                SLOT(takeDesktopSetting(QString, QString, QDBusVariant)));
}

void Theme::takeColorScheme(const QDBusVariant& value) {
    QVariant scheme = value.variant();
    if (scheme.metaType() == QMetaType::fromType<QDBusVariant>()) // Read wraps its answer twice
        scheme = scheme.value<QDBusVariant>().variant();
    desktopName_ = scheme.toUInt() == 1 ? "dark" : scheme.toUInt() == 2 ? "light" : "";
    apply();
}

void Theme::takeDesktopSetting(const QString& group, const QString& key,
                               const QDBusVariant& value) {
    if (group == appearanceGroup && key == schemeKey)
        takeColorScheme(value);
}

} // namespace evenseat
