#pragma once

#include "dsp_target/protocol/platform.h"

#include <QString>

#include <memory>

namespace evenseat::board {

/// The board's end of the cable.
class SerialLine {
public:
    /// A local line is a pseudo-terminal, or on Windows a named pipe.
    enum class Kind { Port, Local };

    static constexpr int waitMs = 100;

    virtual ~SerialLine() = default;

    /// Blocks for waitMs at most. The bytes are valid until the next call. A port that was
    /// unplugged is reopened when it is back.
    virtual dsp::Bytes receive() = 0;
    /// Drops the bytes if the host is not reading.
    virtual void send(dsp::Bytes bytes) noexcept = 0;
};

/// Opens the port at `path`, or makes `path` a link to a new local line. Throws an Error, unless it
/// may `wait` for a port that cannot be opened yet.
std::unique_ptr<SerialLine> openSerialLine(SerialLine::Kind kind, const QString& path, bool wait);

} // namespace evenseat::board
