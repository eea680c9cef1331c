#include "tests/support/programs.h"

#include "tests/support/paths.h"

#include <QJsonDocument>
#include <QProcess>

namespace evenseat::test {

QJsonObject ProgramRun::json() const {
    return QJsonDocument::fromJson(output.toUtf8()).object();
}

ProgramRun runProgram(const QString& program, const QStringList& arguments) {
    constexpr int patienceMs = 240000;
    QProcess process;
    process.start(program, arguments);
    if (!process.waitForFinished(patienceMs) || process.exitStatus() != QProcess::NormalExit)
        return {-1, {}, program + ": " + process.errorString()};
    return {process.exitCode(), QString::fromUtf8(process.readAllStandardOutput()),
            QString::fromUtf8(process.readAllStandardError())};
}

ProgramRun runCli(const QStringList& arguments) {
    return runProgram(builtPath("bin/evenseat-cli"), arguments);
}

ProgramRun runReferenceScore(const QStringList& arguments) {
    return runHostProgram("/usr/bin/python3",
                          QStringList{referencePath("tools/score.py")} + arguments);
}

} // namespace evenseat::test
