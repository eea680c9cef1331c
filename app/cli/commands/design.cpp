#include "app/actions/design.h"
#include "app/cli/command.h"
#include "app/cli/options/design_options.h"
#include "app/cli/options/shared_options.h"
#include "app/cli/options/tune_options.h"
#include "app/cli/output/score_reports.h"
#include "app/cli/output/shared_reports.h"
#include "app/cli/output/terminal.h"
#include "app/formats/export/channel_sheet.h"
#include "app/formats/project/sections.h"
#include "core/analysis/analysis.h"

namespace evenseat::cli {
namespace {

void reportOutputs(Report& report, const Prediction& prediction, const Cabin& cabin) {
    std::vector<QJsonArray> rows;
    for (const OutputPrediction& output : prediction.outputs)
        rows.push_back({output.speaker, fromUtf8(cabin.speakerLabel(output.speaker)),
                        output.highestGainDb, output.worstCasePeakDb});
    report.table("outputs",
                 "Outputs (the peak is for the worst full-scale input, after attenuation)",
                 {{"speaker", "speaker"},
                  {"name", "name"},
                  {"highest_gain_db", "highest gain dB", 1},
                  {"worst_case_peak_db", "worst-case peak dBFS", 1}},
                 rows);
}

void reportDrivers(Report& report, const std::vector<DriverCorrection>& corrections) {
    std::vector<QJsonArray> rows;
    for (const DriverCorrection& each : corrections)
        rows.push_back({each.speaker, fromUtf8(each.method), each.position, each.band.lowHz,
                        each.band.highHz, each.deviationBeforeDb, each.deviationAfterDb});
    report.table("drivers", "Driver correction, and the deviation of each speaker's own response",
                 {{"speaker", "speaker"},
                  {"method", "method"},
                  {"position", "position"},
                  {"low_hz", "from Hz"},
                  {"high_hz", "to Hz"},
                  {"deviation_before_db", "before dB", 2},
                  {"deviation_after_db", "after dB", 2}},
                 rows);
}

void reportPickEffects(Report& report, const Project& project, const BassResponses& bass) {
    if (!picksTakeEffect(project.settings)) {
        if (!project.settings.picksHz.empty())
            report.note(fromUtf8(ignoredPicksText(project.settings)));
        return;
    }
    try {
        const PickEffects effects =
            pickEffectsOf(project, bass, showProgress("Designing without picks"));
        std::vector<QJsonArray> rows;
        for (const PickEffect& pick : effects.picks)
            rows.push_back({pick.hz, pick.errorWithoutDb, pick.errorWithDb});
        report.table("pick_effects", "Error within 1/24 octave of each pick, at the microphone",
                     {{"hz", "Hz", 1},
                      {"error_without_picks_db", "without picks dB", 2},
                      {"error_db", "with picks dB", 2}},
                     rows);
        report.set("pick_cost_db", effects.costDb);
        report.say(fromUtf8(costText(effects)));
    } catch (const Error& error) { // the filters with picks are still good
        report.note("Without picks the design fails. " + fromUtf8(error.what()));
    }
}

void reportAnalysis(Report& report, const BassResponses& bass, const DesignSettings& settings,
                    const Assessment& assessment) {
    try {
        const Analysis analysis(bass, settings, showProgress("Analyzing"));
        if (picksTakeEffect(settings))
            reportPicks(report, analysis, settings.picksHz,
                        pickUseOf(settings) == PickUse::Constrained);
        for (const std::string& note : analysis.notes())
            if (std::ranges::count(assessment.warnings, note) == 0)
                report.note(fromUtf8(note));
    } catch (const Error& error) { // a method that needs no inverse has still made its filters
        report.note(error.what());
    }
}

void reportMethod(Report& report, const DesignSettings& used, const Arguments& arguments) {
    const DesignMethod& method = designMethod(used.method);
    const bool isFull = used.range == DesignRange::Full;
    QStringList values;
    for (const Setting& setting : designSettings()) {
        const QString flag = fromUtf8(setting.flag);
        const std::optional<double> value = setting.valueIn(used);
        if (!setting.isUsedBy(method, used.range)) {
            if (!arguments.has(flag))
                continue;
            if (setting.isUsedBy(method, isFull ? DesignRange::Bass : DesignRange::Full))
                report.note("--" + flag + " is not used " + (isFull ? "with" : "without") +
                            " --range full.");
            else
                report.note("The method " + fromUtf8(used.method) + " makes no use of --" + flag +
                            ".");
        } else if (setting.place != SettingPlace::OwnControl) {
            values << fromUtf8(setting.title) + ": " +
                          (setting.choices.empty()
                               ? QString::number(*value) + fromUtf8(setting.range.unit)
                               : fromUtf8(setting.choices[int(*value)].name)) +
                          ".";
        }
    }
    report.say(values.join(' ') + (used.wholeTarget().empty() ? " The target is flat." : ""));
}

void reportChannels(Report& report, const Filters& filters, const Cabin& cabin, DesignRange range) {
    QJsonArray channels;
    for (int speaker = 1; speaker <= filters.outputs(); ++speaker) {
        QJsonObject channel = channelJson(filters.enteredChannel(speaker));
        channel["speaker"] = speaker;
        channel["inputs"] = jsonArray(filters.paths[speaker - 1], &FilterPath::direct);
        channels.append(channel);
    }
    report.set("channels", channels);
    if (!filters.processor.empty())
        report.set("parametric",
                   QJsonObject{{"dsp", fromUtf8(filters.processor)},
                               {"rate_hz", filters.channelRateHz},
                               {"gain", filters.gain},
                               {"input_bands", jsonArray(filters.inputEq, eqFilterJson)},
                               {"channels", channels}});
    if (!filters.processor.empty() || range == DesignRange::Full)
        report.say(sheetText(filters, cabin).trimmed());
}

/// The doubtful ones are among the assessment's warnings.
void reportChoices(Report& report, const std::vector<DesignChoice>& choices) {
    report.set("choices", jsonArray(choices, choiceJson));
    QStringList lines;
    for (const DesignChoice& choice : choices)
        if (!choice.doubtful)
            lines << "  - " + fromUtf8(choice.text).simplified();
    if (!lines.isEmpty())
        report.say("Choices, with their reasons\n" + lines.join('\n'));
}

Report runDesign(const Arguments& arguments) {
    auto [project, bass, report] = openJob(arguments, UnknownTune::Added);
    const QString path = projectOutput(arguments);
    if (const QString moved = choosePreset(project, arguments); !moved.isEmpty())
        report.note(moved);
    const DesignSettings used = withDefaults(project.settings);
    project.settings.method = used.method; // limits that were not given go on following the method
    project.filters.reset();
    const DesignResult result = designProject(project, bass, showProgress("Designing"));
    project.filters = result.filters;

    reportChoice(report, used, bass.cabin);
    reportMethod(report, used, arguments);
    reportDrivers(report, result.drivers);
    reportPickEffects(report, project, bass);
    reportAnalysis(report, bass, used, result.assessment);
    reportOutputs(report, result.assessment.designed, bass.cabin);
    reportFilters(report, result.filters);
    reportChannels(report, result.filters, bass.cabin, used.range);
    reportChoices(report, result.filters.choices);
    reportAssessment(report, result.assessment, bass.cabin, used.range);
    for (const auto& other : project.otherTunes)
        if (!other->filters)
            report.note("The tune \"" + fromUtf8(other->label.name) +
                        "\" has no current filters. Design it again.");
    saveAndReport(report, project, path);
    return report;
}

} // namespace

Command designCommand() {
    Options options = designOptions();
    options.insert(options.begin(), {projectOutputOption(), tunePresetOption()});
    return {.name = "design",
            .summary = "Designs a filter for each speaker, scores them, and saves the project.",
            .operands = {"INPUT"},
            .options = options,
            .run = runDesign,
            .details =
                "With --tune, a new name adds a tune, as a copy of the current one. The designed "
                "tune\nbecomes the current one."};
}

} // namespace evenseat::cli
