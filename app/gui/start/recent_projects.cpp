#include "app/gui/start/recent_projects.h"

#include "app/gui/window/preferences.h"

#include <QFileInfo>

namespace evenseat {

namespace {
constexpr char key[] = "recentProjects";
constexpr int mostKept = 8;
} // namespace

QStringList recentProjects() {
    QStringList paths = Preferences().value(key).toStringList();
    paths.removeIf([](const QString& path) { return !QFileInfo::exists(path); });
    return paths;
}

void addRecentProject(const QString& path) {
    Preferences preferences;
    QStringList paths = preferences.value(key).toStringList();
    paths.prepend(path);
    paths.removeDuplicates();
    preferences.setValue(key, paths.mid(0, mostKept));
}

} // namespace evenseat
