#pragma once

#include "dsp_target/linux/serial_line.h"

#include <optional>

namespace evenseat::board {

struct ServeOptions {
    QString stateFolder;
    SerialLine::Kind lineKind = SerialLine::Kind::Port;
    QString linePath;
    std::optional<QString> device; ///< none opens no audio
    std::optional<QString> captureDevice;
    bool wait = false; ///< for a port or sound card that is not there at the start
    int rateHz = 48000;
    std::optional<int> outputs; ///< by default, as many as there can be
};

/// Is a board until SIGTERM or SIGINT. Throws an Error if it cannot start.
void serve(const ServeOptions& options);

} // namespace evenseat::board
