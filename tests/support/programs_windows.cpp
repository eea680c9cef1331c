#include "tests/support/file_bytes.h"
#include "tests/support/programs.h"

#include <QDeadlineTimer>
#include <QDir>
#include <QProcess>
#include <QTemporaryDir>
#include <QThread>

namespace evenseat::test {
namespace {

/// The word itself, unless it is a path with a drive.
QString asTheHostNamesIt(const QString& word) {
    if (word.mid(1, 2) != ":/")
        return word;
    return runProgram("winepath", {"-u", QDir::toNativeSeparators(word)}).output.trimmed();
}

} // namespace

// Wine starts a Linux program, but can neither wait for it nor read from it. So files do both.
ProgramRun runHostProgram(const QString& program, const QStringList& arguments) {
    const QTemporaryDir folder;
    QStringList words{"-c", R"(cd "$0" && { "$@" >output 2>errors; echo $? >code; mv code done; })",
                      asTheHostNamesIt(folder.path()), program};
    for (const QString& argument : arguments)
        words << asTheHostNamesIt(argument);
    if (!QProcess::startDetached("Z:/bin/sh", words))
        return {-1, {}, program + " can be run only under Wine."};
    for (const QDeadlineTimer deadline(240000); !QFile::exists(folder.filePath("done"));) {
        if (deadline.hasExpired())
            return {-1, {}, program + " did not end."};
        QThread::msleep(50);
    }
    return {readBytes(folder.filePath("done")).trimmed().toInt(),
            readBytes(folder.filePath("output")), readBytes(folder.filePath("errors"))};
}

} // namespace evenseat::test
