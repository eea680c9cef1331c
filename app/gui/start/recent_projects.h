#pragma once

#include <QStringList>

namespace evenseat {

/// The projects that were last opened or saved and are still there, the latest first.
QStringList recentProjects();
void addRecentProject(const QString& path);

} // namespace evenseat
