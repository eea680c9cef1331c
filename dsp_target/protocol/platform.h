#pragma once

// All that the command logic needs of the machine that it runs on. Besides this, a port passes
// received bytes to Board::receive() and audio blocks to Engine::process().

#include "dsp_target/protocol/checksum.h"

#include <optional>

namespace evenseat::dsp {

/// Numbered records that outlast a power cut: 0 for the settings, then one for each preset.
class Storage {
public:
    virtual ~Storage() = default;

    virtual bool exists(int record) noexcept = 0;
    /// False unless all of `bytes` was filled.
    virtual bool read(int record, std::size_t offset, std::span<std::uint8_t> bytes) noexcept = 0;
    /// Replaces a record by the parts joined. Whenever the power fails, the record must be wholly
    /// the old or wholly the new one. False means the old one.
    virtual bool replace(int record, std::span<const Bytes> parts) noexcept = 0;
};

struct AudioState {
    bool running = false; ///< false promises that Engine::process() is not being called
    float load = 0;
    std::uint32_t dropouts = 0;
};

class Platform {
public:
    virtual ~Platform() = default;

    /// To the host. Bytes may be dropped if nobody is listening.
    virtual void send(Bytes bytes) noexcept = 0;
    /// A steady clock, which may wrap.
    virtual std::uint32_t nowMs() noexcept = 0;
    virtual AudioState audio() noexcept = 0;

    /// Lends the engine to the test command. From a true result until releaseAudio(), which follows
    /// within the same Board::receive(), Engine::process() must not be under way or be called, and
    /// the outputs must be silent. Without these two, a board is tested only while it has no audio.
    virtual bool holdAudio() noexcept { return !audio().running; }
    virtual void releaseAudio() noexcept {}
};

} // namespace evenseat::dsp
