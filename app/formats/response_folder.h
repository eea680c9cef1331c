#pragma once

#include "core/base/progress.h"
#include "core/model/measurement.h"

#include <QString>

namespace evenseat {

inline constexpr char responseFilePattern[] = R"(s(\d+)_p(\d+)\.wav)";

/// Such as "s2_p5.wav".
QString responseFileName(int speaker, int position);

/// Reads every s<speaker>_p<position>.wav, and passes over other files. Each position is a seat of
/// its own. Files at a lower rate than the others are resampled; nothing is aligned or normalized.
/// Throws an Error unless the result is a valid measurement.
Measurement readResponseFolder(const QString& folder, const Progress& progress = {});

} // namespace evenseat
