#pragma once

#include "app/gui/window/desktop_theme.h"

#include <QtDBus/QDBusVariant>

namespace evenseat {

/// Reads the desktop portal's colour scheme, which is all that GNOME sets.
class PortalThemeWatcher : public QObject {
    Q_OBJECT

public:
    PortalThemeWatcher(QObject& owner, DesktopThemeHandler handler);

private slots:
    void takeColorScheme(const QDBusVariant& value);
    void takeDesktopSetting(const QString& group, const QString& key, const QDBusVariant& value);

private:
    DesktopThemeHandler handler_;
};

} // namespace evenseat
