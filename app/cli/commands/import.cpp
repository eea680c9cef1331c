#include "app/actions/input.h"
#include "app/cli/command.h"
#include "app/cli/options/cabin_options.h"
#include "app/cli/options/shared_options.h"
#include "app/cli/output/shared_reports.h"
#include "app/cli/output/terminal.h"
#include "app/formats/import/import_calibration.h"
#include "app/formats/import/import_set.h"
#include "app/formats/import/mapping_file.h"
#include "app/formats/io/files.h"

#include <QDir>
#include <QFileInfo>

namespace evenseat::cli {
namespace {

void reportRows(Report& report, const ImportPlan& plan, const ImportLayout& layout) {
    std::vector<QJsonArray> rows;
    for (std::size_t index = 0; index < plan.rows.size(); ++index) {
        const auto& [source, own, doubt] = plan.rows[index];
        const ImportLayout::Row& place = layout.rows[index];
        rows.push_back({source.name, source.channel, own.speaker, own.seat, own.position,
                        rowStatus(plan.rows[index], place), own.used,
                        source.format ? fromUtf8(source.format->name) : "", place.speaker,
                        place.position});
    }
    report.table("files", "Files",
                 {{"file", "file"},
                  {"channel", "channel"},
                  {"speaker", "speaker"},
                  {"seat", "seat"},
                  {"position", "position"},
                  {"status", "status"},
                  {"used"},
                  {"format"},
                  {"speaker_number"},
                  {"position_number"}},
                 rows);
}

void refuseOverwriting(const Arguments& arguments, const ImportPlan& plan) {
    const QFileInfo project(arguments.text("o"));
    const QFileInfo mapping(arguments.text("write-map"));
    const auto refuseIfSame = [](const QFileInfo& output, const QString& input) {
        if (!output.filePath().isEmpty() && !input.isEmpty() &&
            (output.exists() ? output == QFileInfo(input)
                             : output.absoluteFilePath() == QFileInfo(input).absoluteFilePath()))
            throw Error(quotedPath(input) + " would be overwritten.", "Choose another name.");
    };
    for (const ImportRow& row : plan.rows)
        refuseIfSame(project, row.source.path);
    refuseIfSame(project, arguments.text("map"));
    refuseIfSame(project, arguments.text("calibration"));
    refuseIfSame(project, mapping.filePath());
    // It may hold corrections that took long to make.
    if (mapping.exists())
        throw Error(
            quotedPath(mapping.filePath()) + " exists already.",
            "To use it, give it with --map. To guess afresh, remove it or choose another name.");
}

/// Windows' shells leave a name such as *.wav to the program.
QStringList withWildcardsExpanded(const QStringList& operands) {
    QStringList paths;
    for (const QString& operand : operands) {
        const QFileInfo pattern(operand);
        QStringList matches;
        if (!pattern.exists() && (operand.contains('*') || operand.contains('?')))
            matches = pattern.dir().entryList({pattern.fileName()}, QDir::Files, QDir::Name);
        for (const QString& name : matches)
            paths << pattern.dir().filePath(name);
        if (matches.empty())
            paths << operand;
    }
    return paths;
}

Report runImport(const Arguments& arguments) {
    const QStringList paths = withWildcardsExpanded(arguments.operands());
    if (paths.empty() && !arguments.has("map"))
        throw UsageError("FILE or --map FILE is missing.");
    checkCabinOptions(arguments);
    const auto timeBases = arguments.choice("time-base", {"shared", "separate"});
    const QString output = arguments.has("o") ? projectOutput(arguments) : QString();
    const QString calibration = arguments.text("calibration");
    const LevelCurve microphone = arguments.has("calibration") && calibration != "none"
                                      ? readCalibration(calibration)
                                      : LevelCurve();

    ImportPlan plan =
        arguments.has("map")
            ? readMapping(arguments.text("map"), findImportFiles(paths), showProgress("Reading"))
            : guessImportPlan(paths, showProgress("Reading"));
    plan.microphone = microphone;
    if (timeBases)
        plan.timeBases = *timeBases == 0 ? TimeBases::Shared : TimeBases::Separate;
    refuseOverwriting(arguments, plan);
    const ImportReview review = reviewImport(plan);
    const QStringList& problems = review.layout.problems;

    Report report;
    report.labelSimulated(std::ranges::any_of(plan.rows, [](const ImportRow& row) {
        return row.assignment.used && row.source.simulated;
    }));
    reportRows(report, plan, review.layout);
    Project project;
    if (problems.empty() && !output.isEmpty()) {
        project = importResponses(plan, showProgress("Importing"));
        applyCabinOptions(project, arguments);
        reportMeasurement(report, *project.measurement);
    }
    for (const QString& note : review.notes)
        report.note(note);
    for (const QString& warning : review.warnings)
        report.warn(warning);
    report.set("problems", QJsonArray::fromStringList(problems));

    const QString mapping = arguments.text("write-map");
    if (!mapping.isEmpty()) {
        replaceFile(mapping, encodeMapping(plan, QFileInfo(mapping).absolutePath()));
        report.set("map", mapping);
        report.say("Wrote " + mapping + ". Correct it if need be, and give it with --map.");
    }
    if (project.measurement)
        saveAndReport(report, project, output);
    else if (problems.empty())
        report.say("Nothing was imported yet: give -o PROJECT for that.");
    else if (output.isEmpty() && !mapping.isEmpty())
        report.say("To be corrected:\n" + problems.join('\n'));
    else
        report.fail("The files cannot be imported.\n" + problems.join('\n') +
                    (arguments.has("map") || !mapping.isEmpty()
                         ? ""
                         : "\nTo correct the guesses, save them with --write-map FILE.csv, edit "
                           "that, and give it with --map."));
    return report;
}

} // namespace

Command importCommand() {
    QString formats;
    for (const ImportFormat& format : importFormats())
        formats += "\n  " + fromUtf8(format.title) + " (." +
                   fromUtf8(format.suffixes).replace(' ', " .") + ")";
    Options options{{"o", "PROJECT",
                     "The project to save, such as car.evenseat. It replaces any file there. "
                     "Without this, the guesses are only shown."},
                    {"write-map", "FILE",
                     "Save the speaker and seat guessed from each file's name, as a new CSV file "
                     "to correct."},
                    {"map", "FILE", "Take the files, speakers and seats from such a file."},
                    {"calibration", "FILE",
                     "The microphone's calibration file, to undo in every response. REW does not "
                     "apply it to the impulse responses that it exports."},
                    {"time-base", "NAME",
                     "shared if the positions are truly timed against each other, as with a "
                     "loopback; otherwise separate. Default: shared, unless the files say not."}};
    std::ranges::copy(speakerDescriptionOptions(), std::back_inserter(options));
    return {.name = "import",
            .summary = "Makes a project of responses from REW, ARTA, MLSSA or audio files.",
            .operands = {"[FILE_OR_FOLDER...]"},
            .options = options,
            .run = runImport,
            .details = "Formats, which are told apart by content:" + formats};
}

} // namespace evenseat::cli
