#include "app/cli/command.h"
#include "app/cli/shared_options.h"
#include "app/cli/shared_reports.h"
#include "app/cli/terminal.h"
#include "measurement/measure.h"

namespace evenseat::cli {
namespace {

Report run(const Arguments& arguments) {
    arguments.choice("room", {"cabin"});
    const QString path = projectOutput(arguments);
    Measurement measurement = measureSimulatedCabin(showProgress("Simulating"));
    return keepMeasurement(std::move(measurement), path);
}

} // namespace

Command simulateCommand() {
    return {
        .name = "simulate",
        .summary = "Measures a simulated cabin, without a sound.",
        .options = {projectOutputOption(),
                    {"room", "NAME", "cabin, the default: a car with four speakers and seats."}},
        .run = run};
}

} // namespace evenseat::cli
