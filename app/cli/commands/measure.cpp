#include "measurement/measure.h"
#include "app/cli/command.h"
#include "app/cli/shared_options.h"
#include "app/cli/shared_reports.h"
#include "app/cli/terminal.h"
#include "measurement/device/devices.h"

namespace evenseat::cli {
namespace {

Report run(const Arguments& arguments) {
    arguments.choice("signal", {"mls"});
    MeasureSettings settings;
    settings.outputs = parseList(arguments.text("outputs"), "--outputs");
    settings.inputs = parseList(arguments.text("inputs"), "--inputs");
    settings.levelDb = arguments.number("level").value_or(settings.levelDb);
    settings.periods = arguments.integer("periods").value_or(settings.periods);
    settings.rateHz = arguments.integer("rate");
    settings.mlsOrder = arguments.integer("order");
    const QString path = projectOutput(arguments);

    const auto device = openDevice(arguments.text("device").toStdString());
    Measurement measurement = measure(*device, settings, showProgress("Measuring"));
    return keepMeasurement(std::move(measurement), path);
}

} // namespace

Command measureCommand() {
    const MeasureSettings defaults;
    return {
        .name = "measure",
        .summary = "Plays a test signal through each speaker in turn, and records all microphones.",
        .options = {{"device", "NAME", "A name from the command devices.", Option::Required},
                    {"outputs", "LIST", "The outputs to play; each is the speaker of that number.",
                     Option::Required},
                    {"inputs", "LIST", "The inputs to record; each is the position of that number.",
                     Option::Required},
                    projectOutputOption(),
                    {"signal", "NAME", "mls, the default: a maximum-length sequence."},
                    {"level", "DB",
                     QString("The signal's peaks, from %1 to %2 dBFS. Start low. Default: %3.")
                         .arg(minLevelDb)
                         .arg(maxLevelDb)
                         .arg(defaults.levelDb)},
                    {"periods", "COUNT",
                     QString("How many to average. Default: %1.").arg(defaults.periods)},
                    {"order", "N", "A period is 2^N - 1 samples. Default: at least a second."},
                    {"rate", "HZ", "The sample rate. Default: the device's."}},
        .run = run};
}

} // namespace evenseat::cli
