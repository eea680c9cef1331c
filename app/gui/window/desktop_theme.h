#pragma once

#include <QObject>

#include <functional>

namespace evenseat {

/// Takes "light", "dark", or an empty name if the desktop states no wish.
using DesktopThemeHandler = std::function<void(const QString& wish)>;

/// Calls `handler` once the desktop's wish is known and whenever it may have changed, for as long
/// as `owner` lives. Qt 6.4 does not tell this on any system.
void watchDesktopTheme(QObject& owner, DesktopThemeHandler handler);

} // namespace evenseat
