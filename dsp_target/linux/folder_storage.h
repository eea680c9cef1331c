#pragma once

#include "dsp_target/linux/folder_claim.h"
#include "dsp_target/protocol/platform.h"

namespace evenseat::board {

/// Stores each record as a file in one folder.
class FolderStorage final : public dsp::Storage {
public:
    explicit FolderStorage(QString folder) : folder_(std::move(folder)) {}

    /// Call before writing. Makes the folder and locks it against other boards, or throws an Error.
    void claim();
    bool isVolatile() const { return claim_ && claim_->isVolatile(); }

    bool exists(int record) noexcept override;
    bool read(int record, std::size_t offset, std::span<std::uint8_t> bytes) noexcept override;
    bool replace(int record, std::span<const dsp::Bytes> parts) noexcept override;

private:
    QString pathOf(int record) const;

    QString folder_;
    std::optional<FolderClaim> claim_;
};

} // namespace evenseat::board
