#include "app/workflow/push.h"
#include "app/cli/command.h"
#include "app/cli/shared_options.h"
#include "app/cli/shared_reports.h"
#include "app/cli/terminal.h"
#include "app/formats/input.h"

namespace evenseat::cli {
namespace {

Report run(const Arguments& arguments) {
    const QString port = arguments.text("port");
    const Project project = openInput(arguments.operand(0), showProgress("Reading"));
    const PushReceipt receipt =
        pushFilters(project.requireFilters(), port, showProgress("Pushing"));

    Report report = reportOn(project);
    report.set("port", port);
    report.set("board", receipt.boardName);
    report.set("rate", receipt.rateHz);
    report.set("outputs", receipt.outputs);
    report.set("latency_ms", receipt.latencyMs);
    report.say(QString("%1 at %2 has stored the filters: %3 at %4 Hz, latency %5 ms.")
                   .arg(receipt.boardName, port, counted(receipt.outputs, "output"),
                        QString::number(receipt.rateHz), fixed(receipt.latencyMs)));
    return report;
}

} // namespace

Command pushCommand() {
    return {.name = "push",
            .summary = "Sends the filters to a board, which checks, stores and plays them.",
            .operands = {"PROJECT"},
            .options = {portOption()},
            .run = run};
}

} // namespace evenseat::cli
