#pragma once

#include <QSettings>

namespace evenseat {

/// What is remembered from one run to the next. The file's name carries its version, so that keys
/// may change their meaning without confusing an older program.
struct Preferences : QSettings {
    Preferences() : QSettings(IniFormat, UserScope, "EvenSeat", "window-1") {}
};

} // namespace evenseat
