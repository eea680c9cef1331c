#include "dsp_target/linux/folder_claim.h"

#include "dsp_target/linux/system_posix.h"

#include <cerrno>
#include <fcntl.h>
#include <linux/magic.h>
#include <sys/file.h>
#include <sys/vfs.h>
#include <unistd.h>

namespace evenseat::board {

struct FolderClaim::Lock {
    Descriptor folder;
};

FolderClaim::FolderClaim(const QString& folder) : lock_(std::make_unique<Lock>()) {
    lock_->folder.reset(openPath(folder, O_RDONLY | O_DIRECTORY));
    if (!lock_->folder.isOpen())
        outcome_ = Outcome::Failed;
    else if (::flock(lock_->folder.get(), LOCK_EX | LOCK_NB) != 0 && errno == EWOULDBLOCK)
        outcome_ = Outcome::InUse;
}

FolderClaim::~FolderClaim() = default;

bool FolderClaim::isVolatile() const {
    struct statfs system {};
    if (::fstatfs(lock_->folder.get(), &system) != 0)
        return false;
    const auto kind = std::uint32_t(system.f_type);
    return kind == OVERLAYFS_SUPER_MAGIC || kind == TMPFS_MAGIC || kind == RAMFS_MAGIC;
}

void FolderClaim::sync() const {
    ::fsync(lock_->folder.get());
}

} // namespace evenseat::board
