#include "app/gui/window/desktop_theme_posix.h"

#include <QtDBus/QDBusConnection>
#include <QtDBus/QDBusMessage>

namespace evenseat {
namespace {

constexpr char appearanceGroup[] = "org.freedesktop.appearance";
constexpr char schemeKey[] = "color-scheme";

} // namespace

PortalThemeWatcher::PortalThemeWatcher(QObject& owner, DesktopThemeHandler handler)
    : QObject(&owner), handler_(std::move(handler)) {
    QDBusMessage read = QDBusMessage::createMethodCall("org.freedesktop.portal.Desktop",
                                                       "/org/freedesktop/portal/desktop",
                                                       "org.freedesktop.portal.Settings", "Read");
    read << QString(appearanceGroup) << QString(schemeKey);
    QDBusConnection bus = QDBusConnection::sessionBus();
    bus.callWithCallback(read, this, SLOT(takeColorScheme(QDBusVariant)));
    bus.connect(read.service(), read.path(), read.interface(), "SettingChanged", this,
                SLOT(takeDesktopSetting(QString, QString, QDBusVariant)));
}

void PortalThemeWatcher::takeColorScheme(const QDBusVariant& value) {
    QVariant scheme = value.variant();
    if (scheme.metaType() == QMetaType::fromType<QDBusVariant>()) // Read wraps its answer twice
        scheme = scheme.value<QDBusVariant>().variant();
    handler_(scheme.toUInt() == 1 ? "dark" : scheme.toUInt() == 2 ? "light" : "");
}

void PortalThemeWatcher::takeDesktopSetting(const QString& group, const QString& key,
                                            const QDBusVariant& value) {
    if (group == appearanceGroup && key == schemeKey)
        takeColorScheme(value);
}

void watchDesktopTheme(QObject& owner, DesktopThemeHandler handler) {
    if (!qEnvironmentVariableIsEmpty("DBUS_SESSION_BUS_ADDRESS"))
        new PortalThemeWatcher(owner, std::move(handler));
}

} // namespace evenseat
