#include "tests/support/paths.h"

#include <QDir>

namespace evenseat::test {

QString sourcePath(const QString& relative) {
    return QDir(EVENSEAT_SOURCE_DIR).filePath(relative);
}

QString builtPath(const QString& relative) {
    return QDir(EVENSEAT_BUILD_DIR).filePath(relative);
}

QString referencePath(const QString& relative) {
    const QString folder = qEnvironmentVariable("EVENSEAT_REFERENCE");
    return folder.isEmpty() ? QString() : QDir(folder).absoluteFilePath(relative);
}

} // namespace evenseat::test
