#include "app/actions/input.h"
#include "app/actions/verify_wording.h"
#include "app/cli/command.h"
#include "app/cli/options/tune_options.h"
#include "app/cli/output/shared_reports.h"
#include "app/cli/output/take_reports.h"
#include "app/cli/output/terminal.h"
#include "app/formats/import/curve_file.h"
#include "app/formats/import/readers/importers.h"
#include "app/formats/io/audio_file.h"
#include "app/formats/io/json.h"
#include "app/formats/project/project_file.h"
#include "app/formats/project/sections.h"

#include <QFileInfo>

namespace evenseat::cli {
namespace {

bool isInput(const QString& path) {
    const QFileInfo info(path);
    return info.isDir() || path.endsWith(projectSuffix, Qt::CaseInsensitive) ||
           startsLikeProject(path);
}

QString settingsText(const DesignSettings& settings) {
    QString text = QString("Band %1 to %2 Hz").arg(settings.band.lowHz).arg(settings.band.highHz);
    if (!settings.method.empty())
        text += ", method " + fromUtf8(settings.method);
    for (const double hz : settings.picksHz)
        text += ", pick at " + fixed(hz) + " Hz";
    return text + ".";
}

void reportVerifications(Report& report, const Project& project) {
    QJsonArray list;
    for (const auto& stored : verificationsOf(project)) {
        const Verification& verification = stored->verification;
        const bool stale = isStale(*stored, project);
        QJsonObject json{{"time", stored->time.toUTC().toString(Qt::ISODate)},
                         {"filters_digest", fromUtf8(stored->filtersDigest)},
                         {"stale", stale},
                         {"simulated", stored->simulated},
                         {"played_on_computer", stored->playedOnComputer},
                         {"fed_inputs", jsonArray(stored->fedInputs)},
                         {"positions", jsonArray(stored->positions())},
                         {"agrees", verification.agrees},
                         {"difference_db", verification.differenceDb},
                         {"level_offset_db", verification.levelOffsetDb}};
        if (const auto& range = verification.fullRange)
            json["full_range"] = QJsonObject{{"low_hz", range->band.lowHz},
                                             {"high_hz", range->band.highHz},
                                             {"difference_db", range->differenceDb},
                                             {"level_offset_db", range->levelOffsetDb}};
        list << json;
        report.say(VerifyWording::outcome(*stored, stale) + " " +
                   VerifyWording::circumstances(*stored));
    }
    report.set("verifications", list);
}

Report inspectInput(const QString& path, const Arguments& arguments) {
    QStringList warnings;
    const Project whole = openInput(path, showProgress("Reading"), warnings);
    Project project = whole;
    chooseTune(project, arguments);
    Report report = reportOn(project);
    report.set("kind", QFileInfo(path).isDir() ? "folder" : "project");
    if (project.measurement)
        reportMeasurement(report, *project.measurement);
    else
        report.say("No measurement yet.");
    for (const QString& warning : warnings)
        report.warn(warning);
    reportTakes(report, project);
    reportTunes(report, whole);
    report.set("settings", settingsJson(project.settings));
    report.say(settingsText(project.settings));
    if (project.filters)
        reportFilters(report, *project.filters);
    else
        report.say("No filters yet.");
    reportVerifications(report, project);
    return report;
}

struct Outline {
    double rateHz = 0;
    int channels = 1;
    qint64 frames = 0;
    qint64 peakIndex = 0; ///< in the first channel
    float peak = 0;
};

void reportOutline(Report& report, const Outline& outline) {
    report.set("kind", "audio");
    report.set("rate", outline.rateHz);
    report.set("channels", outline.channels);
    report.set("samples", outline.frames);
    report.set("peak_index", outline.peakIndex);
    report.set("peak", outline.peak);
    report.say(QString("%1 of %2 at %3 Hz (%4 s).")
                   .arg(counted(outline.channels, "channel"), counted(outline.frames, "sample"),
                        fromUtf8(numberText(outline.rateHz, 2)),
                        fixed(double(outline.frames) / outline.rateHz, 3)));
    if (outline.peak == 0)
        report.note("The first channel is silent.");
    else
        report.say(QString("The first channel peaks at sample %1 (%2 ms), at %3 dBFS.")
                       .arg(QString::number(outline.peakIndex),
                            fixed(1000.0 * double(outline.peakIndex) / outline.rateHz, 2),
                            fixed(gainToDb(outline.peak))));
}

void reportWarnings(Report& report, const ResponseFacts& facts, const QString& lead = {}) {
    for (const std::string& warning : facts.warnings)
        report.warn(lead + fromUtf8(warning));
    if (!facts.timingWarning.empty())
        report.warn(lead + fromUtf8(facts.timingWarning));
}

/// A block at a time, since it may be a recording, or music, of any length.
Report inspectAudio(const QString& path) {
    AudioReader reader(path);
    const Progress progress = showProgress("Reading");
    qint64 frame = 0;
    qint64 peakIndex = 0;
    float peak = 0;
    for (Samples block = reader.readBlock(); !block.empty(); block = reader.readBlock()) {
        progress.report(double(frame) / double(reader.frames()));
        for (std::size_t index = 0; index < block.size(); index += reader.channels(), ++frame)
            if (std::abs(block[index]) > std::abs(peak)) {
                peak = block[index];
                peakIndex = frame;
            }
    }

    Report report;
    report.labelSimulated(reader.isSimulated());
    reportOutline(report, {double(reader.rateHz()), reader.channels(), frame, peakIndex, peak});
    return report;
}

Report inspectResponse(const QString& path) {
    const ResponseFile file = readResponseFile(path);
    const Samples& samples = file.channels.front();
    const auto peakIndex = qint64(peakIndexOf(samples));
    Report report;
    report.set("format", fromUtf8(file.format->name));
    report.say(fromUtf8(file.format->title) + ".");
    reportOutline(report, {file.rateHz, int(file.channels.size()), std::ssize(samples), peakIndex,
                           samples[peakIndex]});
    if (file.startS) {
        const double zeroIndex = 0 - *file.startS * file.rateHz;
        report.set("zero_index", zeroIndex);
        report.say(QString("t=0 is at sample %1, so the peak comes at %2 ms.")
                       .arg(fromUtf8(numberText(zeroIndex, 3)),
                            fixed(1000 * (double(peakIndex) - zeroIndex) / file.rateHz, 2)));
    }
    reportWarnings(report, file);
    return report;
}

Report inspectSession(const QString& path, const ImportFormat& format) {
    Report report;
    report.set("kind", "session");
    report.set("format", fromUtf8(format.name));
    std::vector<QJsonArray> rows;
    for (const SessionEntry& entry : format.readSession(path)) {
        rows.push_back(
            {int(rows.size()) + 1, entry.title, entry.response.rateHz, entry.isComputed});
        if (!entry.fault.isEmpty())
            report.note(entry.fault);
        reportWarnings(report, entry.response, entry.title + ": ");
    }
    report.table(
        "measurements", "Measurements",
        {{"channel", "number"}, {"name", "name"}, {"rate", "rate"}, {"computed", "computed"}},
        rows);
    return report;
}

Report inspectCurve(const QString& path) {
    const CurveFile curve = readCurve(path);
    const auto& [hz, db] = curve.levels;
    Report report;
    report.set("kind", "curve");
    report.set("rows", int(hz.size()));
    report.set("first_hz", hz.front());
    report.set("first_db", db.front());
    report.set("last_hz", hz.back());
    report.set("last_db", db.back());
    report.set("has_phase", !curve.phaseDeg.empty());
    report.say(QString("A curve of %1 rows %2 phase, from %3 dB at %4 Hz to %5 dB at %6 Hz.")
                   .arg(hz.size())
                   .arg(curve.phaseDeg.empty() ? "without" : "with")
                   .arg(db.front())
                   .arg(hz.front())
                   .arg(db.back())
                   .arg(hz.back()));
    if (const auto& lines = curve.linesWithoutLevel; !lines.empty())
        report.warn(QString("Rows without a level are left out: %1, first on line %2.")
                        .arg(lines.size())
                        .arg(lines.front()));
    try {
        reportWarnings(report, readResponseFile(path), "If this is a speaker's response: ");
    } catch (const Error& error) {
        report.say(QString("It can be a target or a calibration, but no more. ") + error.what());
    }
    return report;
}

Report runInspect(const Arguments& arguments) {
    const QString path = arguments.operand(0);
    if (isInput(path))
        return inspectInput(path, arguments);
    if (arguments.has("tune"))
        throw UsageError("Only a project has tunes.");
    const ImportFormat& format = importFormatOf(path);
    if (format.readSession)
        return inspectSession(path, format);
    if (format.name == audioFormat().name)
        return inspectAudio(path);
    return format.holdsDecibels ? inspectCurve(path) : inspectResponse(path);
}

} // namespace

Command inspectCommand() {
    return {.name = "inspect",
            .summary =
                "Describes a response, an audio file, a curve, a project or a folder of responses.",
            .operands = {"FILE"},
            .options = {tuneOption()},
            .run = runInspect};
}

} // namespace evenseat::cli
