#include "app/gui/window/desktop_theme.h"

#include <QAbstractNativeEventFilter>
#include <QCoreApplication>

#include <windows.h>

namespace evenseat {
namespace {

QString windowsWish() {
    HIGHCONTRASTW contrast{};
    contrast.cbSize = sizeof contrast;
    if (SystemParametersInfoW(SPI_GETHIGHCONTRAST, sizeof contrast, &contrast, 0) &&
        (contrast.dwFlags & HCF_HIGHCONTRASTON) != 0)
        return {}; // a contrast theme's own colours must stay
    DWORD isLight = 1;
    DWORD bytes = sizeof isLight;
    RegGetValueW(HKEY_CURRENT_USER,
                 LR"(Software\Microsoft\Windows\CurrentVersion\Themes\Personalize)",
                 L"AppsUseLightTheme", RRF_RT_REG_DWORD, nullptr, &isLight, &bytes);
    return isLight != 0 ? "light" : "dark";
}

class SettingWatcher : public QObject, public QAbstractNativeEventFilter {
public:
    SettingWatcher(QObject& owner, DesktopThemeHandler handler)
        : QObject(&owner), handler_(std::move(handler)) {
        QCoreApplication::instance()->installNativeEventFilter(this);
    }

    // Qt gets the message next, and then matches the title bars to the new palette.
    bool nativeEventFilter(const QByteArray&, void* message, qintptr*) override {
        if (static_cast<const MSG*>(message)->message == WM_SETTINGCHANGE)
            handler_(windowsWish());
        return false;
    }

private:
    DesktopThemeHandler handler_;
};

} // namespace

void watchDesktopTheme(QObject& owner, DesktopThemeHandler handler) {
    handler(windowsWish());
    new SettingWatcher(owner, std::move(handler));
}

} // namespace evenseat
