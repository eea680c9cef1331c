#pragma once

#include <QString>

#include <memory>

namespace evenseat::board {

/// Locks a folder against other boards. Neither a crash nor a power cut leaves the lock behind.
class FolderClaim {
public:
    enum class Outcome { Claimed, InUse, Failed };

    explicit FolderClaim(const QString& folder);
    ~FolderClaim();

    Outcome outcome() const { return outcome_; }
    /// Whether the folder is in memory, or on an overlay, whose changes usually are.
    bool isVolatile() const;
    /// Makes the renaming of a file in it survive a power cut, as far as the system allows.
    void sync() const;

private:
    struct Lock;
    std::unique_ptr<Lock> lock_;
    Outcome outcome_ = Outcome::Claimed;
};

} // namespace evenseat::board
