#pragma once

#include <QByteArray>
#include <QString>

#include <memory>
#include <utility>
#include <vector>

struct zip;

namespace evenseat {

/// Reads entries by name into memory. Nothing is ever unpacked to the disk, so names are harmless.
class ZipReader {
public:
    /// Throws an Error for a file that is not a zip, or that claims to unpack to far more than it
    /// is.
    explicit ZipReader(const QString& path);

    /// Throws an Error if the entry is absent, damaged or larger than `maxBytes`.
    QByteArray read(const QString& name, qint64 maxBytes) const;

private:
    std::unique_ptr<zip, void (*)(zip*)> archive_;
};

/// Names and contents.
using ZipEntries = std::vector<std::pair<QString, QByteArray>>;

/// The bytes of a zip file. Entries are stored as they are, since measured floats hardly compress.
QByteArray zipped(const ZipEntries& entries);

} // namespace evenseat
