#include "app/actions/report_export.h"

#include "app/formats/io/files.h"
#include "app/formats/project/project_file.h"

#include <QCoreApplication>
#include <QFileInfo>
#include <QProcess>
#include <QStandardPaths>
#include <QTemporaryDir>

namespace evenseat {

void exportReport(const Project& project, const QString& title, const QString& path,
                  const Progress& progress) {
    project.requireFilters();
    if (!path.endsWith(".pdf", Qt::CaseInsensitive))
        throw Error(quotedPath(path) + " is no name for a report.", "End it in .pdf.");
    requireWritable(path);
    const QString program =
        QStandardPaths::findExecutable("evenseat-report", {QCoreApplication::applicationDirPath()});
    if (program.isEmpty())
        throw Error("The program evenseat-report was not found.", "Install it beside evenseat.");

    const QTemporaryDir folder;
    if (!folder.isValid())
        throw cannotWrite(folder.path(), folder.errorString());
    const QString copy = folder.filePath("report.evenseat");
    const QString drawn = folder.filePath("report.pdf");
    saveProject(project, copy);

    constexpr int pollMs = 50;
    QProcess process;
    process.start(program, {copy, title, drawn});
    try {
        while (process.state() != QProcess::NotRunning && !process.waitForFinished(pollMs))
            progress.report(0.5);
    } catch (const Cancelled&) {
        process.kill();
        process.waitForFinished();
        throw;
    }
    if (process.error() == QProcess::FailedToStart || process.exitStatus() != QProcess::NormalExit)
        throw Error("evenseat-report did not run to its end.",
                    "Install EvenSeat again, and on Linux also qt6-qpa-plugins.");
    if (process.exitCode() != 0)
        throw Error("The report could not be made.",
                    process.readAllStandardError().trimmed().split('\n').last().toStdString());
    replaceFile(path, readStart(drawn, QFileInfo(drawn).size()));
}

} // namespace evenseat
