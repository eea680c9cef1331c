#include "app/formats/exporters/export_folder.h"

#include "app/formats/files.h"

#include <QCryptographicHash>
#include <QJsonDocument>
#include <QRegularExpression>

namespace evenseat {
namespace {

constexpr char recordName[] = ".evenseat-export.json";
constexpr qint64 maxRecordBytes = 4 << 20;

QDir madeFolder(const QString& path) {
    if (path.isEmpty() || !QDir().mkpath(path))
        throw Error("The folder " + quotedPath(path) + " could not be made.",
                    "Check that no file has that name, or choose another place.");
    return {path};
}

QString checksumOf(const QString& path) {
    QFile file(path);
    QCryptographicHash hash(QCryptographicHash::Sha256);
    if (!QFileInfo(path).isFile() || !file.open(QIODevice::ReadOnly) || !hash.addData(&file))
        return "unreadable";
    return hash.result().toHex();
}

QJsonObject readRecord(const QString& path) {
    QFile file(path);
    if (!QFileInfo(path).isFile() || !file.open(QIODevice::ReadOnly))
        return {};
    return QJsonDocument::fromJson(file.read(maxRecordBytes))["sha256"].toObject();
}

} // namespace

ExportFolder::ExportFolder(const QString& path)
    : folder_(madeFolder(path)), staging_(folder_.absoluteFilePath(".evenseat-XXXXXX")) {
    if (!staging_.isValid())
        throw cannotWrite(path, staging_.errorString());
}

void ExportFolder::add(const QString& name, const QByteArray& bytes) {
    QFile file(staging_.filePath(name));
    if (!file.open(QIODevice::WriteOnly) || file.write(bytes) != bytes.size() || !file.flush())
        throw cannotWrite(folder_.filePath(name), file.errorString());
    checksums_[name] = checksumOf(file.fileName());
}

QStringList ExportFolder::earlierExport(std::string_view filePattern,
                                        const QJsonObject& record) const {
    const QRegularExpression pattern(
        QRegularExpression::anchoredPattern(QString::fromStdString(std::string(filePattern))),
        QRegularExpression::CaseInsensitiveOption);
    const QStringList names = folder_.entryList(QDir::AllEntries | QDir::System).filter(pattern);
    for (const QString& name : names) {
        const QString path = folder_.filePath(name);
        const QString checksum = checksumOf(path);
        if (checksum != record[name].toString() && checksum != checksums_[name].toString())
            throw Error(quotedPath(path) + " is in the way: EvenSeat did not export it, or it has "
                                           "been changed since.",
                        "Move it away, or export to another folder.");
    }
    return names;
}

QStringList ExportFolder::commit(std::string_view filePattern) {
    const QString recordPath = folder_.filePath(recordName);
    QJsonObject record = readRecord(recordPath);
    const QStringList earlier = earlierExport(filePattern, record);

    // In this order, an interruption leaves neither a mix of two exports nor an unrecorded file.
    for (const QString& name : earlier) {
        if (QFile file(folder_.filePath(name)); !file.remove())
            throw cannotWrite(file.fileName(), file.errorString());
        record.remove(name);
    }
    const QStringList names = checksums_.keys();
    for (const QString& name : names)
        record[name] = checksums_.value(name);
    replaceFile(recordPath, QJsonDocument(QJsonObject{{"sha256", record}}).toJson());
    for (const QString& name : names)
        if (QFile file(staging_.filePath(name)); !file.rename(folder_.filePath(name)))
            throw cannotWrite(folder_.filePath(name), file.errorString());
    return names;
}

} // namespace evenseat
