#include "core/design/design.h"
#include "app/cli/command.h"
#include "app/cli/shared_options.h"
#include "app/cli/shared_reports.h"
#include "app/cli/terminal.h"
#include "core/analysis/analysis.h"
#include "core/score/score.h"

namespace evenseat::cli {
namespace {

void reportScores(Report& report, const Prediction& prediction) {
    struct Figure {
        const char* key;
        const char* title;
        double Score::*value;
    };
    static constexpr Figure figures[] = {
        {"deviation_db", "deviation, dB", &Score::deviationDb},
        {"worst_db", "worst position, dB", &Score::worstDb},
        {"spread_db", "spread between positions, dB", &Score::spreadDb},
        {"level_range_db", "range of levels, dB", &Score::levelRangeDb},
        {"boost_db", "boost, dB", &Score::boostDb},
        {"bass_shift_db", "bass shift, dB", &Score::bassShiftDb},
        {"pre_echo_db", "pre-echo, dB", &Score::preEchoDb},
        {"late_db", "late energy, dB", &Score::lateDb},
        {"latency_ms", "delay of the peak, ms", &Score::latencyMs},
    };
    QJsonObject before;
    QJsonObject after;
    std::vector<QJsonArray> rows;
    for (const auto& [key, title, value] : figures) {
        before[key] = prediction.before.*value;
        after[key] = prediction.after.*value;
        rows.push_back({title, prediction.before.*value, prediction.after.*value});
    }
    report.set("before", before);
    report.set("after", after);
    report.sayTable("Scores, predicted for the positions designed for",
                    {{"", "figure"}, {"", "before", 2}, {"", "after", 2}}, rows);
}

void reportSeats(Report& report, const Prediction& prediction, const Cabin& cabin) {
    std::vector<QJsonArray> rows;
    for (const SeatPrediction& seat : prediction.seats)
        rows.push_back({seat.seat, fromUtf8(cabin.seatLabel(seat.seat)), seat.deviationBeforeDb,
                        seat.deviationAfterDb});
    report.table("seats", "Deviation at each seat",
                 {{"seat", "seat"},
                  {"name", "name"},
                  {"deviation_before_db", "before dB", 2},
                  {"deviation_after_db", "after dB", 2}},
                 rows);
}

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

Report run(const Arguments& arguments) {
    const auto methodIndex = arguments.choice("method", namesOf(designMethods()));
    const auto maxBoostDb = arguments.number("max-boost");
    const auto latencyMs = arguments.number("latency");
    Project project = openWithOptions(arguments);
    const QString path = projectOutput(arguments);

    DesignSettings& settings = project.settings;
    const DesignMethod& method =
        methodIndex ? designMethods()[*methodIndex] : designMethod(settings.method);
    settings.method = method.name;
    settings.maxBoostDb = maxBoostDb ? maxBoostDb : settings.maxBoostDb;
    settings.latencyMs = latencyMs ? latencyMs : settings.latencyMs;
    validate(settings);

    const BassResponses bass = prepareBass(project.requireMeasurement(), showProgress("Preparing"));
    project.filters = design(bass, settings, showProgress("Designing"));
    const BassResponses chosen = subset(bass, settings.speakers, settings.positions);
    const Prediction prediction = predict(chosen, *project.filters, settings.band);

    Report report = reportOn(project);
    const DesignSettings used = withDefaults(settings);
    reportChoice(report, used, chosen.cabin);
    report.say(QString("Method %1, with at most %2 dB of boost and %3 ms of latency.")
                   .arg(fromUtf8(method.name), fixed(*used.maxBoostDb), fixed(*used.latencyMs)));
    reportScores(report, prediction);
    reportSeats(report, prediction, chosen.cabin);
    if (method.usesPicks && !settings.picksHz.empty())
        reportPicks(report, Analysis(bass, settings, showProgress("Analyzing")), settings.picksHz);
    else if (!settings.picksHz.empty())
        report.note("The method " + fromUtf8(method.name) + " makes no use of the picks.");
    reportOutputs(report, prediction, chosen.cabin);
    reportFilters(report, *project.filters);
    saveAndReport(report, project, path);
    return report;
}

} // namespace

Command designCommand() {
    Options options = analysisOptions();
    options.insert(
        options.begin(),
        {projectOutputOption(),
         {"method", "NAME",
          "Default: the project's, or the first of:" + summariesOf(designMethods())},
         {"max-boost", "DB", "The boost limit. Default: the project's, or the method's."},
         {"latency", "MS", "The whole delay, engine included. Default: likewise."}});
    return {.name = "design",
            .summary = "Designs a filter for each speaker, scores them, and saves the project.",
            .operands = {"INPUT"},
            .options = options,
            .run = run};
}

} // namespace evenseat::cli
