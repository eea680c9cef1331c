#include "app/formats/export_formats.h"

#include "app/formats/exporters/export_folder.h"
#include "core/base/error.h"

#include <array>

namespace evenseat {

// Each is a file in exporters/.
ExportFormat wavFormat();
ExportFormat camillaDspFormat();
ExportFormat equalizerApoFormat();
ExportFormat bruteFirFormat();
ExportFormat pipeWireFormat();
ExportFormat coefficientsFormat();
ExportFormat responsesFormat();

std::span<const ExportFormat> exportFormats() {
    static const std::array formats{
        wavFormat(),      camillaDspFormat(),   equalizerApoFormat(), bruteFirFormat(),
        pipeWireFormat(), coefficientsFormat(), responsesFormat(),
    };
    return formats;
}

const ExportFormat& exportFormat(std::string_view name) {
    std::string names;
    for (const ExportFormat& format : exportFormats()) {
        if (format.name == name)
            return format;
        names.append(names.empty() ? "" : ", ").append(format.name);
    }
    throw Error("There is no export format \"" + std::string(name) + "\".",
                "Choose from " + names + ".");
}

QStringList exportProject(const Project& project, const ExportFormat& format, const QString& folder,
                          const ExportOptions& options, const Progress& progress) {
    if (format.needsFilters)
        project.requireFilters(); // before a folder is made for nothing
    ExportFolder files(folder);
    format.write(project, options, files, progress);
    return files.commit(format.filePattern);
}

} // namespace evenseat
