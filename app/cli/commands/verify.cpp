#include "app/actions/verify.h"
#include "app/actions/push.h"
#include "app/cli/command.h"
#include "app/cli/options/signal_options.h"
#include "app/cli/options/tune_options.h"
#include "app/cli/output/shared_reports.h"
#include "app/cli/output/terminal.h"
#include "app/formats/export/channel_sheet.h"
#include "app/formats/project/project_file.h"
#include "app/project/tunes.h"

namespace evenseat::cli {
namespace {

/// In the order given, since inputs and positions go in pairs.
std::vector<int> listed(const Arguments& arguments, const QString& option) {
    std::vector<int> numbers;
    for (const QString& part : arguments.text(option).split(',', Qt::SkipEmptyParts))
        for (const int number : parseList(part, "--" + option))
            numbers.push_back(number);
    return numbers;
}

void chooseTake(const Arguments& arguments, VerifySetup& setup) {
    std::vector<int> inputs = listed(arguments, "inputs");
    std::vector<int> positions = listed(arguments, "positions");
    if (inputs.empty() && positions.empty()) {
        const int take = arguments.integer("take").value_or(1);
        if (take < 1 || take > std::ssize(setup.plan.takes))
            throw UsageError(QString("--take is from 1 to %1.").arg(setup.plan.takes.size()));
        setup.takeIndex = std::size_t(take - 1);
        return;
    }
    if (arguments.has("take"))
        throw UsageError("Give --take, or else --inputs and --positions.");
    if (positions.empty())
        positions = inputs;
    for (int input = 1; !arguments.has("inputs") && input <= std::ssize(positions); ++input)
        inputs.push_back(input);
    if (inputs.size() != positions.size())
        throw UsageError("--positions needs one position for each of --inputs.");
    setup.plan.takes = {{}};
    for (std::size_t i = 0; i < inputs.size(); ++i)
        setup.plan.takes.front().microphones.push_back({inputs[i], positions[i]});
}

VerifySetup setupOf(const Arguments& arguments, const Project& project) {
    VerifySetup setup = defaultVerifySetup(project);
    overlayDevices(setup.plan, arguments);
    chooseTake(arguments, setup);
    if (arguments.has("outputs"))
        setup.fedInputs = parseList(arguments.text("outputs"), "--outputs");
    arguments.exclude("through-processor", "port");
    setup.throughProcessor = arguments.has("through-processor");
    overlaySignal(setup.plan.settings, arguments);
    return setup;
}

Report writeExcitation(const Project& project, const VerifySetup& setup, const QString& path) {
    saveVerifyTestFile(setup, path);
    Report report;
    report.set("file", path);
    report.say("Play " + path +
               " through the filters and record it. Then verify with --recording.");
    if (project.filters && hasCrossovers(*project.filters))
        report.warn("The file holds the full range. Play it only through the design's crossovers.");
    return report;
}

QJsonArray toJson(const std::vector<double>& values) {
    QJsonArray array;
    for (const double value : values)
        array << std::round(1000 * value) / 1000;
    return array;
}

void reportComparisons(Report& report, const Verification& verification, const Cabin& cabin) {
    const auto table = [&](const QString& key, const QString& title,
                           const std::vector<Comparison>& comparisons, bool ofSeats) {
        std::vector<Report::Column> columns{{"seat", "seat"},
                                            {"name", "name"},
                                            {"difference_db", "difference dB", 2},
                                            {"level_offset_db", "level dB", 2},
                                            {"measured_db"},
                                            {"predicted_db"}};
        if (!ofSeats)
            columns.insert(columns.begin(), {"position", "position"});
        std::vector<QJsonArray> rows;
        for (const Comparison& each : comparisons) {
            rows.push_back({each.seat, fromUtf8(cabin.seatLabel(each.seat)), each.differenceDb,
                            each.levelOffsetDb, toJson(each.measuredDb), toJson(each.predictedDb)});
            if (!ofSeats)
                rows.back().prepend(each.position);
        }
        report.table(key, title, columns, rows);
    };
    report.set("hz", toJson(verification.hz));
    table("seats", "Seats", verification.seats, true);
    table("positions", "Positions", verification.positions, false);
}

void reportFullRange(Report& report, const RangeComparison& range) {
    const auto list = [](const std::vector<Comparison>& comparisons) {
        QJsonArray array;
        for (const Comparison& each : comparisons) {
            QJsonObject json{{"seat", each.seat},
                             {"difference_db", each.differenceDb},
                             {"level_offset_db", each.levelOffsetDb},
                             {"before_db", toJson(each.beforeDb)},
                             {"measured_db", toJson(each.measuredDb)},
                             {"predicted_db", toJson(each.predictedDb)}};
            if (each.position != 0)
                json["position"] = each.position;
            array << json;
        }
        return array;
    };
    report.set("full_range", QJsonObject{{"low_hz", range.band.lowHz},
                                         {"high_hz", range.band.highHz},
                                         {"difference_db", range.differenceDb},
                                         {"level_offset_db", range.levelOffsetDb},
                                         {"hz", toJson(range.hz)},
                                         {"seats", list(range.seats)},
                                         {"positions", list(range.positions)}});
    report.say(QString("Over the full range, from %1 to %2 Hz, the difference is %3 dB RMS.")
                   .arg(fixed(range.band.lowHz, 0), fixed(range.band.highHz, 0),
                        fixed(range.differenceDb, 2)));
}

Report reportOf(Report report, const VerifyResult& result, bool simulated) {
    const Verification& verification = result.verification;
    report.labelSimulated(simulated);
    report.set("agrees", verification.agrees);
    report.set("difference_db", verification.differenceDb);
    report.set("level_offset_db", verification.levelOffsetDb);
    report.set("verdict", fromUtf8(verdictName(result.report.verdict)));
    report.say(QString("The sound %1 the prediction: %2 dB RMS from %3 to %4 Hz, apart from a "
                       "change of level of %5 dB.")
                   .arg(verification.agrees ? "agrees with" : "differs from",
                        fixed(verification.differenceDb, 2), fixed(verification.band.lowHz, 0),
                        fixed(verification.band.highHz, 0), fixed(verification.levelOffsetDb)));
    if (verification.upperDifferenceDb) {
        report.set("upper_difference_db", *verification.upperDifferenceDb);
        report.say("Above that, the worst octave differs by " +
                   fixed(*verification.upperDifferenceDb) + " dB.");
    }
    if (verification.fullRange)
        reportFullRange(report, *verification.fullRange);
    reportComparisons(report, verification, result.heard.cabin);
    QJsonArray causes;
    for (const LikelyCause& cause : verification.causes) {
        causes << QJsonObject{{"name", fromUtf8(cause.name)}, {"text", fromUtf8(cause.text)}};
        report.say(fromUtf8(cause.text));
    }
    report.set("causes", causes);
    for (const Fault& fault : result.report.faults)
        report.note(fromUtf8(fault.cause + " " + fault.remedy));
    return report;
}

Report runVerify(const Arguments& arguments) {
    if (arguments.has("excite") && arguments.has("recording"))
        throw UsageError("Give --excite first, and --recording once that has been played.");
    arguments.exclude("excite", "save");
    Project project = loadProject(arguments.operand(0));
    const int current = project.tune.id;
    chooseTune(project, arguments);
    const VerifySetup setup = setupOf(arguments, project);
    if (arguments.has("excite"))
        return writeExcitation(project, setup, arguments.text("excite"));

    Report report;
    reportTune(report, project);
    const bool plays = !arguments.has("recording");
    if (const QString warning = unprotectedSpeakersWarning(project); plays && !warning.isEmpty())
        report.warnAhead(warning);
    const Progress progress = showProgress("Verifying");
    const VerifyResult result =
        plays ? verify(project, setup, progress)
              : verifyRecording(project, setup, arguments.text("recording"), progress);
    if (plays && !result.simulated && playsHereForSafety(project.requireFilters(), setup))
        report.note("The design played on this computer, into each speaker's output. To verify a "
                    "board, give --port; for a processor, --through-processor.");
    const auto stored = toStored(result, project, setup);
    report = reportOf(std::move(report), result, stored->simulated);
    if (arguments.has("save")) {
        addVerification(project, stored);
        saveAndReport(report, withTune(project, current), arguments.operand(0));
    }
    return report;
}

} // namespace

Command verifyCommand() {
    return {
        .name = "verify",
        .summary = "Measures through the playing filters, and compares that with the prediction.",
        .operands = {"PROJECT"},
        .options =
            {{"device", "NAME", "The device that feeds the board. Default: as when measured."},
             {"input-device", "NAME", "The device with the microphones, if it is another."},
             {"port", "PATH", "The board's serial port, to ask what it plays, or none."},
             {"through-processor", "",
              "A processor plays the design, with its crossovers entered."},
             {"outputs", "LIST",
              "The outputs that feed the board's inputs of the same numbers. Default: 1 if "
              "measured through the board, or else 1,2."},
             {"take", "N", "The microphones stand as in this take of the measurement. Default: 1."},
             {"inputs", "LIST", "In place of --take: the inputs to record."},
             {"positions", "LIST", "The position of each input. Default: that of its number."},
             {"level", "DB", "The signal's peaks in dBFS. Default: as when measured."},
             {"periods", "COUNT", "How many to average. Default: as when measured."},
             {"order", "N", "A period is 2^N - 1 samples. Default: as when measured."},
             {"excite", "TEST.wav", "Only write the test signal, to be played from elsewhere."},
             {"recording", "TAKE.wav", "Compare a recording of that file, and play nothing."},
             tuneOption(),
             {"save", "", "Store the result in the project, whether or not it agrees."}},
        .run = runVerify};
}

} // namespace evenseat::cli
