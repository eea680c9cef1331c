#pragma once

#include "dsp_target/linux/system.h"
#include "dsp_target/protocol/platform.h"

namespace evenseat::board {

/// A file for each record.
class FolderStorage final : public dsp::Storage {
public:
    explicit FolderStorage(QString folder) : folder_(std::move(folder)) {}

    /// Needed before writing: makes the folder and keeps other boards out of it, or throws an
    /// Error.
    void claim();

    bool exists(int record) noexcept override;
    bool read(int record, std::size_t offset, std::span<std::uint8_t> bytes) noexcept override;
    bool replace(int record, std::span<const dsp::Bytes> parts) noexcept override;

private:
    QString pathOf(int record) const;

    QString folder_;
    Descriptor claimed_;
};

} // namespace evenseat::board
