#include "app/actions/report_export.h"
#include "app/cli/command.h"
#include "app/cli/options/tune_options.h"
#include "app/cli/output/shared_reports.h"
#include "app/cli/output/terminal.h"

#include <QFileInfo>

namespace evenseat::cli {

namespace {

Report runReport(const Arguments& arguments) {
    const QString path = arguments.text("o");
    const Project project = openTune(arguments);
    exportReport(project, QFileInfo(arguments.operand(0)).completeBaseName(), path,
                 showProgress("Drawing"));

    Report report = reportOn(project);
    report.set("file", path);
    report.say("Wrote the report to " + path + ".");
    return report;
}

} // namespace

Command reportCommand() {
    return {.name = "report",
            .summary = "Writes a PDF of the set-up, picks, plots and predicted scores.",
            .operands = {"PROJECT"},
            .options = {{"o", "REPORT.pdf", "Where to write. A file of that name is replaced.",
                         Option::Required},
                        tuneOption()},
            .run = runReport};
}

} // namespace evenseat::cli
