#pragma once

#include "dsp_target/linux/serial_line.h"

#include <QString>

#include <optional>

namespace evenseat::board {

struct ServeOptions {
    QString stateFolder;
    SerialLine::Kind lineKind = SerialLine::Kind::Port;
    QString linePath;
    std::optional<QString> device; ///< if empty, no audio is opened
    std::optional<QString> captureDevice;
    bool wait = false; ///< for a port or sound card that is not there at the start
    int rateHz = 48000;
    std::optional<int> outputs; ///< by default, the most that are available
};

/// Runs the board until stopRequested(). Throws an Error if it cannot start.
void serve(const ServeOptions& options);

/// Renders an audio file as a board with this state would play it, into a float WAV with an audio
/// channel for each speaker, filter tail included. A failure throws an Error and writes nothing.
void render(const QString& stateFolder, const QString& inPath, const QString& outPath);

} // namespace evenseat::board
