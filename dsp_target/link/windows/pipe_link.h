#pragma once

// Windows has no pseudo-terminals, so a board on this computer listens on a named pipe. In place of
// a symbolic link, a small file holds the pipe's name.

#include <QFile>
#include <QRegularExpression>
#include <QUuid>

namespace evenseat::win32 {

inline QString newPipeName() {
    return R"(\\.\pipe\evenseat-board-)" + QUuid::createUuid().toString(QUuid::Id128);
}

/// Empty unless the file is a board's link, so that no file can lead a host to anything else.
inline QString pipeNamedIn(const QString& linkPath) {
    static const QRegularExpression form(R"(\A\\\\\.\\pipe\\evenseat-board-[0-9a-f]{32}\z)");
    QFile file(linkPath);
    const QString name =
        file.open(QIODevice::ReadOnly) ? QString::fromLatin1(file.read(100)) : QString();
    return form.match(name).hasMatch() ? name : QString();
}

} // namespace evenseat::win32
