#include "app/formats/export/export_folder.h"

#include "app/formats/io/files.h"
#include "app/formats/io/json_size.h"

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
    const QByteArray bytes = file.read(maxRecordBytes);
    return holdsTooManyValues(bytes) ? QJsonObject()
                                     : QJsonDocument::fromJson(bytes)["sha256"].toObject();
}

/// Renames files, and renames them back unless it is told to keep them so.
class Moves {
public:
    ~Moves() {
        for (; !made_.empty(); made_.pop_back())
            QFile::rename(made_.back().second, made_.back().first);
    }

    /// Throws an Error that names `shownPath`.
    void make(const QString& from, const QString& to, const QString& shownPath) {
        if (QFile file(from); !file.rename(to))
            throw cannotWrite(shownPath, file.errorString());
        made_.emplace_back(from, to);
    }
    void keep() { made_.clear(); }

private:
    std::vector<std::pair<QString, QString>> made_;
};

} // namespace

ExportFolder::ExportFolder(const QString& path)
    : folder_(madeFolder(path)), staging_(folder_.absoluteFilePath(".evenseat-XXXXXX")) {
    if (!staging_.isValid())
        throw cannotWrite(path, staging_.errorString());
    // Made again with the usual rights. On Windows, files would keep a temporary folder's, which
    // shut out Equalizer APO's account.
    if (QDir().rmdir(staging_.path()))
        madeFolder(staging_.path());
}

void ExportFolder::add(const QString& name, const QByteArray& bytes) {
    stage(name, bytes);
    checksums_[name] = QString(QCryptographicHash::hash(bytes, QCryptographicHash::Sha256).toHex());
}

void ExportFolder::stage(const QString& name, const QByteArray& bytes) {
    QFile file(staging_.filePath(name));
    if (!file.open(QIODevice::WriteOnly) || file.write(bytes) != bytes.size() || !file.flush())
        throw cannotWrite(folder_.filePath(name), file.errorString());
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

    for (const QString& name : earlier)
        record.remove(name);
    const QStringList names = checksums_.keys();
    for (const QString& name : names)
        record[name] = checksums_.value(name);
    stage(recordName, QJsonDocument(QJsonObject{{"sha256", record}}).toJson());

    // All is written by now, and the earlier export is only set aside until the new one is in
    // place. In this order, an interruption leaves neither a mix of two exports nor an unrecorded
    // file.
    Moves moves;
    for (const QString& name :
         folder_.exists(recordName) ? earlier + QStringList{recordName} : earlier) {
        const QString path = folder_.filePath(name);
        if (QFileInfo(path).isDir()) // setting it aside would delete all that it holds
            throw Error(quotedPath(path) + " is in the way.",
                        "Move it away, or export to another folder.");
        moves.make(path, staging_.filePath(".earlier-" + name), path);
    }
    for (const QString& name : QStringList{recordName} + names)
        moves.make(staging_.filePath(name), folder_.filePath(name), folder_.filePath(name));
    moves.keep();
    return names;
}

} // namespace evenseat
