#include "app/formats/io/files.h"

#include <QDir>
#include <QFileInfo>
#include <QSaveFile>

namespace evenseat {

std::string quotedPath(const QString& path) {
    return '"' + QDir::toNativeSeparators(path).toStdString() + '"';
}

Error cannotWrite(const QString& path, const QString& reason) {
    // Qt gives no error text for a partial write.
    const bool stoppedShort = reason == QFile().errorString();
    return {quotedPath(path) + " could not be written (" +
                (stoppedShort ? "the disk seems to be full" : reason.toStdString()) + ").",
            "Check that its folder exists, can be written to and has room, and that no other "
            "program has it open. Or choose another."};
}

void requireReadable(const QString& path) {
    const QFileInfo file(path);
    if (!file.exists())
        throw Error(quotedPath(path) + " does not exist.", "Check the name and the folder.");
    if (!file.isFile())
        throw Error(quotedPath(path) + " is not a file.", "Name a file instead.");
    if (!file.isReadable())
        throw Error(quotedPath(path) + " may not be read.", "Check its permissions.");
}

QByteArray readStart(const QString& path, qint64 maxBytes) {
    requireReadable(path);
    QFile file(path);
    if (!file.open(QIODevice::ReadOnly))
        throw Error(quotedPath(path) + " could not be opened.", "Close any program that holds it.");
    return file.read(std::min(maxBytes, file.size()));
}

void requireWritable(const QString& path) {
    // Renaming over a device or a pipe would destroy it.
    if (const QFileInfo existing(path); existing.exists() && !existing.isFile())
        throw Error(quotedPath(path) + " is not a file.", "Name a file to write instead.");
    if (QSaveFile trial(path); !trial.open(QIODevice::WriteOnly))
        throw cannotWrite(path, trial.errorString());
}

void replaceFile(const QString& path, const QByteArray& bytes) {
    requireWritable(path);
    QSaveFile file(path);
    if (!file.open(savingMode) || file.write(bytes) != bytes.size() || !file.commit())
        throw cannotWrite(path, file.errorString());
}

} // namespace evenseat
