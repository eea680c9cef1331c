#pragma once

#include "app/formats/project.h"
#include "core/base/progress.h"

#include <QString>

namespace evenseat {

/// Opens a project file, or makes a new project of a folder of responses (response_folder.h).
Project openInput(const QString& path, const Progress& progress = {});

} // namespace evenseat
