#pragma once

#include "core/model/measurement.h"

#include <QString>

namespace evenseat {

/// The cabin with the places that a text file gives its positions and speakers
/// (docs/project-format.md). Throws an Error that names the line where it would have to guess.
Cabin withCoordinates(Cabin cabin, const QString& path);

} // namespace evenseat
