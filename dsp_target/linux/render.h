#pragma once

#include <QString>

namespace evenseat::board {

/// Plays an audio file as a board with this state would, into a float WAV with a channel for each
/// speaker of the design and room for the filters' tail. Throws an Error, and then writes nothing.
void render(const QString& stateFolder, const QString& inPath, const QString& outPath);

} // namespace evenseat::board
