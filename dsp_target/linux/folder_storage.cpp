#include "dsp_target/linux/folder_storage.h"

#include "core/base/error.h"
#include "dsp_target/linux/system.h"
#include "dsp_target/protocol/records.h"

#include <QDir>
#include <QSaveFile>

#include <algorithm>

namespace evenseat::board {

void FolderStorage::claim() {
    if (!QDir().mkpath(folder_) ||
        claim_.emplace(folder_).outcome() == FolderClaim::Outcome::Failed)
        throw Error("The state folder " + folder_.toStdString() + " cannot be made or opened.",
                    "Give --state a folder that you may write to.");
    if (claim_->outcome() == FolderClaim::Outcome::InUse)
        throw Error("Another board is using the state folder " + folder_.toStdString() + ".",
                    "Stop it, or give --state another folder.");
}

bool FolderStorage::exists(int record) noexcept {
    return QFile::exists(pathOf(record));
}

bool FolderStorage::read(int record, std::size_t offset, std::span<std::uint8_t> bytes) noexcept {
    QFile file(pathOf(record));
    const auto size = qint64(bytes.size());
    return file.open(QIODevice::ReadOnly) && file.seek(qint64(offset)) &&
           file.read(reinterpret_cast<char*>(bytes.data()), size) == size;
}

bool FolderStorage::replace(int record, std::span<const dsp::Bytes> parts) noexcept {
    QSaveFile file(pathOf(record));

    const auto writeWhole = [&](dsp::Bytes part) {
        return file.write(QByteArrayView(part).toByteArray()) == std::ssize(part);
    };
    // A buffered QSaveFile would commit even if the disk had no room for its last bytes.
    if (file.open(QIODevice::WriteOnly | QIODevice::Unbuffered) &&
        std::ranges::all_of(parts, writeWhole) && file.commit()) {
        if (claim_)
            claim_->sync();
        return true;
    }
    warn(file.fileName() + " cannot be written: " + file.errorString());
    return false;
}

QString FolderStorage::pathOf(int record) const {
    return QDir(folder_).filePath(record == dsp::settingsRecord
                                      ? QString("settings.bin")
                                      : QString("preset-%1.bin").arg(record));
}

} // namespace evenseat::board
