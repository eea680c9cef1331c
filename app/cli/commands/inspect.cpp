#include "app/cli/command.h"
#include "app/cli/shared_reports.h"
#include "app/cli/terminal.h"
#include "app/formats/archive/sections.h"
#include "app/formats/audio_file.h"
#include "app/formats/input.h"
#include "app/formats/project_file.h"

#include <QFileInfo>

namespace evenseat::cli {
namespace {

bool isInput(const QString& path) {
    const QFileInfo info(path);
    if (info.isDir() || path.endsWith(projectSuffix, Qt::CaseInsensitive))
        return true;
    QFile file(path);
    return info.isFile() && file.open(QIODevice::ReadOnly) && file.read(2) == "PK"; // any zip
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

Report run(const Arguments& arguments) {
    const QString path = arguments.operand(0);
    return isInput(path) ? inspectInput(path) : inspectAudio(path);
}

} // namespace

Command inspectCommand() {
    return {.name = "inspect",
            .summary = "Describes an audio file, a project or a folder of responses.",
            .operands = {"FILE"},
            .run = run};
}

} // namespace evenseat::cli
