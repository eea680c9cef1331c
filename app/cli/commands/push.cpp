#include "app/actions/push.h"

#include "app/actions/design.h"
#include "app/actions/input.h"
#include "app/cli/command.h"
#include "app/cli/options/board_options.h"
#include "app/cli/options/shared_options.h"
#include "app/cli/options/tune_options.h"
#include "app/cli/output/score_reports.h"
#include "app/cli/output/shared_reports.h"
#include "app/cli/output/terminal.h"
#include "app/project/tunes.h"
#include "core/design/settings_table.h"
#include "dsp_target/link/board_text.h"

namespace evenseat::cli {
namespace {

/// `lead` goes before each warning. Returns the seats that the current tune makes worse.
QJsonArray warnOfTune(Report& report, const Project& project, const BassResponses& bass,
                      const QString& lead) {
    validate(project.settings);
    const Assessment assessment =
        assess(bass, project.requireFilters(), project.settings, project.measurement.get());
    for (const std::string& warning : assessment.warnings)
        report.warnAhead(lead + fromUtf8(warning));
    for (const WorseSeat& worse : assessment.worseSeats)
        report.warnAhead(lead + fromUtf8(warningText(worse, bass.cabin)));
    if (const QString warning = unprotectedSpeakersWarning(project); !warning.isEmpty())
        report.warnAhead(lead + warning);
    return worseSeatsJson(assessment.worseSeats, bass.cabin);
}

/// New filters are saved, so that the project has what the board plays. Its current tune stays.
void prepareAllTunes(Report& report, Project& project, const BassResponses& bass,
                     const QString& path, int storedCurrentId) {
    const auto names = designOutdatedTunes(project, bass, showProgress("Designing"));
    for (const std::string& name : names)
        report.note("The tune \"" + fromUtf8(name) +
                    "\" had no current filters, and was designed.");
    if (!names.empty())
        saveAndReport(report, withTune(project, storedCurrentId), path);
    for (const auto& other : project.otherTunes)
        warnOfTune(report, withTune(project, other->label.id), bass, tuneName(other->label) + ": ");
}

void reportPushedTunes(Report& report, const Project& project, const dsp::BoardStatus& status) {
    std::vector<QJsonArray> rows;
    for (const Tune& tune : project.tunes()) {
        const int preset = tune.label.preset.value_or(status.activePreset);
        rows.push_back(
            {tuneName(tune.label), preset + 1, digestText(status.presets.at(preset).digest)});
    }
    report.table("tunes", "On the board",
                 {{"name", "tune"}, {"preset", "preset"}, {"digest", "digest"}}, rows);
}

Report runPush(const Arguments& arguments) {
    arguments.exclude("all", "preset");
    const QString port = arguments.text("port");
    const QString path = arguments.operand(0);
    std::optional<int> preset = arguments.integer("preset");
    if (preset)
        preset = presetIndex(*preset);
    Project project = openInput(path, showProgress("Reading"));
    const int storedCurrentId = project.tune.id;
    chooseTune(project, arguments);
    const bool several = arguments.has("all") && !project.otherTunes.empty();
    Report report = reportOn(project);
    if (project.measurement) {
        const BassResponses bass = prepareBass(*project.measurement, showProgress("Checking"));
        if (several)
            prepareAllTunes(report, project, bass, path, storedCurrentId);
        report.set("worse_seats",
                   warnOfTune(report, project, bass, several ? tuneName(project.tune) + ": " : ""));
    }
    if (const QString warning = unfinishedMeasurementWarning(project); !warning.isEmpty())
        report.warnAhead(warning);
    const dsp::CrossoverRemoval removal = crossoverRemovalIn(arguments);
    const PushReceipt receipt =
        several ? pushPresets(presetsOf(project, path), port, showProgress("Pushing"), removal)
                : pushFilters(project.requireFilters(), port, showProgress("Pushing"),
                              presetName(project, path), preset ? preset : project.tune.preset,
                              removal);
    if (arguments.has("all"))
        reportPushedTunes(report, project, receipt.status);

    report.set("port", port);
    report.set("board", receipt.boardName);
    report.set("rate", receipt.rateHz);
    report.set("outputs", receipt.outputs);
    report.set("latency_ms", receipt.latencyMs);
    report.say(QString("%1 at %2 has stored the filters in preset %6: %3 at %4 Hz, latency %5 ms.")
                   .arg(receipt.boardName, port, counted(receipt.outputs, "output"),
                        QString::number(receipt.rateHz), fixed(receipt.latencyMs),
                        QString::number(receipt.status.activePreset + 1)));
    report.set("preset", receipt.status.activePreset + 1);
    report.set("mode", toText(receipt.status.mode));
    report.set("digest", digestText(receipt.status.playing().digest));
    if (receipt.status.mode == dsp::BoardMode::Muted)
        report.note("The board is muted. To hear it, run: evenseat-cli board enable --port " +
                    port);
    return report;
}

} // namespace

Command pushCommand() {
    return {.name = "push",
            .summary = "Sends the filters to a board, which checks, stores and plays them.",
            .operands = {"PROJECT"},
            .options = {portOption(),
                        {"preset", "N",
                         "The preset to store them in and play; by default the tune's, or else the "
                         "active one."},
                        tuneOption(),
                        {"all", "",
                         "Sends every tune to its preset, and leaves the chosen one playing. Any "
                         "of several that has no filters is first designed and saved."},
                        removeCrossoversOption()},
            .run = runPush};
}

} // namespace evenseat::cli
