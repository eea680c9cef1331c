#include "dsp_target/link/ports.h"
#include "app/cli/command.h"

namespace evenseat::cli {
namespace {

Report run(const Arguments&) {
    std::vector<QJsonArray> rows;
    for (const PortInfo& port : listPorts())
        rows.push_back({port.path, port.description});
    Report report;
    report.table("ports", "Serial ports", {{"path", "path"}, {"description", "description"}}, rows);
    if (rows.empty())
        report.say("No serial port was found. Plug in the board, or start one on this computer:\n"
                   "  evenseat-board --state FOLDER --pty LINK");
    return report;
}

} // namespace

Command portsCommand() {
    return {.name = "ports", .summary = "Lists the serial ports.", .run = run};
}

} // namespace evenseat::cli
