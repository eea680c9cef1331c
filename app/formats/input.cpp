#include "app/formats/input.h"

#include "app/formats/project_file.h"
#include "app/formats/response_folder.h"

#include <QFileInfo>

namespace evenseat {

Project openInput(const QString& path, const Progress& progress) {
    if (!QFileInfo(path).isDir())
        return loadProject(path, progress);
    return {.measurement = std::make_shared<const Measurement>(readResponseFolder(path, progress))};
}

} // namespace evenseat
