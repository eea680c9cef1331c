#include "app/cli/command.h"
#include "app/cli/shared_reports.h"
#include "app/cli/take_reports.h"
#include "app/cli/terminal.h"
#include "app/formats/archive/sections.h"
#include "app/formats/audio_file.h"
#include "app/formats/curve_file.h"
#include "app/formats/files.h"
#include "app/formats/input.h"
#include "app/formats/plain_text.h"
#include "app/formats/project_file.h"

#include <QFileInfo>

namespace evenseat::cli {
namespace {

bool isInput(const QString& path) {
    const QFileInfo info(path);
    return info.isDir() || path.endsWith(projectSuffix, Qt::CaseInsensitive) ||
           startsLikeProject(path);
}

/// Curves go by many extensions, and audio has few.
bool isCurve(const QString& path) {
    const QStringList audioSuffixes{"wav", "flac", "aif", "aiff"};
    return !audioSuffixes.contains(QFileInfo(path).suffix().toLower()) &&
           plainText(readStart(path, 4096));
}

QString settingsText(const DesignSettings& settings) {
    QString text = QString("Band %1 to %2 Hz").arg(settings.band.lowHz).arg(settings.band.highHz);
    if (!settings.method.empty())
        text += ", method " + fromUtf8(settings.method);
    for (const double hz : settings.picksHz)
        text += ", pick at " + fixed(hz) + " Hz";
    return text + ".";
}

Report inspectInput(const QString& path) {
    const Project project = openInput(path, showProgress("Reading"));
    Report report = reportOn(project);
    report.set("kind", QFileInfo(path).isDir() ? "folder" : "project");
    if (project.measurement)
        reportMeasurement(report, *project.measurement);
    else
        report.say("No measurement yet.");
    reportTakes(report, project);
    report.set("settings", settingsJson(project.settings));
    report.say(settingsText(project.settings));
    if (project.filters)
        reportFilters(report, *project.filters);
    else
        report.say("No filters yet.");
    return report;
}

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
    report.set("kind", "audio");
    report.set("rate", reader.rateHz());
    report.set("channels", reader.channels());
    report.set("samples", frame);
    report.set("peak_index", peakIndex);
    report.set("peak", peak);
    report.say(QString("%1 of %2 at %3 Hz (%4 s).")
                   .arg(counted(reader.channels(), "channel"), counted(frame, "sample"),
                        QString::number(reader.rateHz()),
                        fixed(double(frame) / reader.rateHz(), 3)));
    if (peak == 0)
        report.note("The first channel is silent.");
    else
        report.say(QString("The first channel peaks at sample %1 (%2 ms), at %3 dBFS.")
                       .arg(QString::number(peakIndex),
                            fixed(1000.0 * double(peakIndex) / reader.rateHz(), 2),
                            fixed(gainToDb(peak))));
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
    return report;
}

Report run(const Arguments& arguments) {
    const QString path = arguments.operand(0);
    if (isInput(path))
        return inspectInput(path);
    return isCurve(path) ? inspectCurve(path) : inspectAudio(path);
}

} // namespace

Command inspectCommand() {
    return {.name = "inspect",
            .summary = "Describes an audio file, a curve, a project or a folder of responses.",
            .operands = {"FILE"},
            .run = run};
}

} // namespace evenseat::cli
