#include "dsp_target/linux/folder_claim.h"

#include "dsp_target/link/windows/win32.h"

#include <QDir>

namespace evenseat::board {

struct FolderClaim::Lock {
    win32::Handle file;
};

// The lock is the open handle, not the file, so a file that a power cut leaves means nothing.
FolderClaim::FolderClaim(const QString& folder) : lock_(std::make_unique<Lock>()) {
    const QString path = QDir::toNativeSeparators(QDir(folder).absoluteFilePath("lock"));
    lock_->file = win32::owned(CreateFileW(win32::wide(path), GENERIC_WRITE, 0, nullptr,
                                           OPEN_ALWAYS, FILE_ATTRIBUTE_NORMAL, nullptr));
    if (!lock_->file)
        outcome_ = GetLastError() == ERROR_SHARING_VIOLATION ? Outcome::InUse : Outcome::Failed;
}

FolderClaim::~FolderClaim() = default;

// A board on Windows plays nothing, so nothing hangs on its last push at power-off.
bool FolderClaim::isVolatile() const {
    return false;
}

void FolderClaim::sync() const {}

} // namespace evenseat::board
