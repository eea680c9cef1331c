#pragma once

#include <QColor>

class QPalette;

namespace evenseat {

/// What a colour says in the window. Words always say the same.
enum class Tone { Quiet, Accent, Good, Caution, Bad };

/// Readable as text on the palette's backgrounds, light or dark.
QColor toneColor(Tone tone, const QPalette& palette);

/// The same, faint enough to write on.
QColor toneWash(Tone tone, const QPalette& palette);

} // namespace evenseat
