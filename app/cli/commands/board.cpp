#include "app/cli/command.h"
#include "app/cli/shared_options.h"
#include "core/base/units.h"
#include "dsp_target/link/board_link.h"
#include "dsp_target/link/board_text.h"

#include <array>

namespace evenseat::cli {
namespace {

/// Those after "status" are in the order of actionModes.
QStringList actions() {
    return {"status", "bypass", "enable", "mute"};
}

constexpr std::array actionModes{dsp::BoardMode::Bypassed, dsp::BoardMode::Enabled,
                                 dsp::BoardMode::Muted};

void reportPresets(Report& report, const dsp::BoardStatus& status, double rateHz) {
    std::vector<QJsonArray> rows;
    for (int index = 0; index < std::ssize(status.presets); ++index)
        if (const dsp::PresetSummary& preset = status.presets[index]; !preset.empty())
            rows.push_back({index + 1, index == status.activePreset, toText(preset.name),
                            preset.outputs, 1000.0 * preset.latencyFrames / rateHz,
                            digestText(preset.digest)});
    report.table("presets", "Stored filters",
                 {{"preset", "preset"},
                  {"active", "active"},
                  {"name", "name"},
                  {"outputs", "outputs"},
                  {"latency_ms", "latency ms", 1},
                  {"digest", "digest"}},
                 rows);
    if (rows.empty())
        report.note("The board holds no filters, and stays silent until some are pushed.");
}

void reportMeters(Report& report, const dsp::BoardStatus& status) {
    const dsp::BoardMeters& meters = status.meters;
    report.set("audio_running", meters.audioRunning);
    if (!meters.audioRunning) {
        report.say("Its audio is not running.");
        return;
    }
    report.set("load", meters.load);
    report.set("dropouts", qint64(meters.dropouts));
    report.say("Its audio takes " + fixed(100 * meters.load, 0) + "% of real time, with " +
               counted(meters.dropouts, "dropout") + ".");
    std::vector<QJsonArray> rows;
    for (int output = 0; output < std::min(status.playing().outputs, dsp::maxOutputs); ++output)
        rows.push_back({output + 1, gainToDb(meters.peaks[output]), qint64(meters.clips[output])});
    report.table("meters", "Outputs since the last status",
                 {{"speaker", "speaker"}, {"peak_db", "peak dBFS", 1}, {"clips", "clips"}}, rows);
}

Report run(const Arguments& arguments) {
    const int action = parseChoice(arguments.operand(0), actions(), "board");
    BoardLink board(arguments.text("port"));
    const auto status = action == 0 ? board.status() : board.setMode(actionModes.at(action - 1));
    const dsp::BoardInfo& info = board.info();

    Report report;
    report.set("board", toText(info.name));
    report.set("mode", toText(status.mode));
    report.set("rate", qint64(info.rateHz));
    report.set("inputs", info.inputs);
    report.set("outputs", info.outputs);
    report.say(QString("%1 is %2. It has %3 and %4 at %5 Hz.")
                   .arg(toText(info.name), toText(status.mode), counted(info.inputs, "input"),
                        counted(info.outputs, "output"), QString::number(info.rateHz)));
    if (status.fault != dsp::BoardFault::None)
        report.note(toText(status.fault));
    reportPresets(report, status, info.rateHz);
    reportMeters(report, status);
    return report;
}

} // namespace

Command boardCommand() {
    return {.name = "board",
            .summary = "Shows a board's state, or bypasses its filters, enables them or mutes it.",
            .operands = {actions().join('|')},
            .options = {portOption()},
            .run = run};
}

} // namespace evenseat::cli
