#include "app/cli/command.h"
#include "app/cli/shared_options.h"
#include "app/cli/shared_reports.h"
#include "app/cli/terminal.h"
#include "core/analysis/analysis.h"

namespace evenseat::cli {
namespace {

void reportPeaks(Report& report, const ConditionCurve& curve) {
    std::vector<QJsonArray> rows;
    for (const ConditionPeak& peak : curve.peaks)
        rows.push_back({peak.hz, peak.condition, peak.prominenceDb, peak.neighbours, peak.inNoise});
    report.table("peaks", "Peaks of the condition number, worst first",
                 {{"hz", "Hz", 1},
                  {"condition", "condition", 1},
                  {"prominence_db", "prominence dB", 1},
                  {"neighbours", "neighbours"},
                  {"in_noise", "in noise"}},
                 rows);
    if (rows.empty())
        report.say("The condition number has no peak in this band.");
}

void reportNoisyBands(Report& report, const ConditionCurve& curve) {
    std::vector<QJsonArray> rows;
    for (const Band& band : curve.noisyBands)
        rows.push_back({band.lowHz, band.highHz});
    report.table("noisy_bands", "Too noisy to trust",
                 {{"low_hz", "from Hz", 1}, {"high_hz", "to Hz", 1}}, rows);
}

Report run(const Arguments& arguments) {
    Project project = openWithOptions(arguments);
    DesignSettings& settings = project.settings;
    if (!arguments.has("pick")) // the project's picks must not hinder a look at another band
        std::erase_if(settings.picksHz, [&](double hz) { return !settings.band.contains(hz); });
    validate(settings);
    const BassResponses bass = prepareBass(project.requireMeasurement(), showProgress("Preparing"));
    const Analysis analysis(bass, settings, showProgress("Analyzing"));

    Report report = reportOn(project);
    reportChoice(report, settings, analysis.cabin());
    reportPeaks(report, analysis.curve());
    reportNoisyBands(report, analysis.curve());
    if (!settings.picksHz.empty())
        reportPicks(report, analysis, settings.picksHz);
    for (const std::string& note : analysis.notes())
        report.note(fromUtf8(note));
    return report;
}

} // namespace

Command analyzeCommand() {
    return {.name = "analyze",
            .summary = "Ranks the frequencies at which the seats are hardest to equalize together.",
            .operands = {"INPUT"},
            .options = analysisOptions(),
            .run = run};
}

} // namespace evenseat::cli
