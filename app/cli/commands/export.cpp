#include "app/actions/export.h"
#include "app/cli/command.h"
#include "app/cli/options/shared_options.h"
#include "app/cli/options/tune_options.h"
#include "app/cli/output/shared_reports.h"
#include "app/cli/output/terminal.h"
#include "app/formats/export/channel_sheet.h"

namespace evenseat::cli {
namespace {

Report runExport(const Arguments& arguments) {
    const ExportFormat& format =
        exportFormats()[*arguments.choice("format", namesOf(exportFormats()))];
    const ExportOptions options{.rateHz = arguments.integer("rate"),
                                .cardOutputs = arguments.integer("card-outputs"),
                                .targetFolder = arguments.text("target-folder")};
    const QString folder = arguments.text("o");
    const Project project = openTune(arguments);
    const auto files = exportProject(project, format, folder, options, showProgress("Exporting"));

    Report report = reportOn(project);
    report.set("format", fromUtf8(format.name));
    report.set("folder", folder);
    report.set("files", QJsonArray::fromStringList(files));
    report.say("Wrote " + counted(files.size(), "file") + " to " + folder + ":\n" +
               fromUtf8(format.summary));
    if (format.needsFilters && hasCrossovers(project.requireFilters()))
        report.warn(crossoverWarning(project.requireFilters(), format));
    if (const auto rateHz = filterRateHz(project, format, options)) {
        report.set("rate", *rateHz);
        report.say(
            QString("The filters suit %1 Hz only. For another rate, give --rate.").arg(*rateHz));
    }
    if (const auto headroom = exportHeadroom(project, format, options)) {
        report.set("headroom", QJsonObject{{"music_db", headroom->musicDb},
                                           {"worst_case_db", headroom->worstCaseDb},
                                           {"advice", headroomText(*headroom, format)}});
        report.say(headroomText(*headroom, format));
    }
    return report;
}

} // namespace

Command exportCommand() {
    return {
        .name = "export",
        .summary = "Writes the filters or the measurement as files for other programs.",
        .operands = {"PROJECT"},
        .options = {{"format", "NAME", "One of:" + summariesOf(exportFormats()), Option::Required},
                    {"o", "FOLDER", "Where to write. An earlier export there is replaced.",
                     Option::Required},
                    {"rate", "HZ",
                     QString("The sample rate. Default: %1 for filters, the processor's for "
                             "minidsp, as measured for responses.")
                         .arg(defaultFilterRateHz)},
                    {"card-outputs", "N",
                     "For camilladsp and brutefir: how many outputs the sound card has. The spare "
                     "ones are silent. Default: one for each speaker."},
                    {"target-folder", "PATH",
                     "For pipewire: where the files will be on the computer that runs it. Default: "
                     "where they are written."},
                    tuneOption()},
        .run = runExport};
}

} // namespace evenseat::cli
