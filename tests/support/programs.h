#pragma once

#include <QJsonObject>
#include <QStringList>

namespace evenseat::test {

struct ProgramRun {
    int exitCode = -1; ///< -1 if it crashed, hung or did not start
    QString output;
    QString errors;

    /// Empty unless the output is one JSON object.
    QJsonObject json() const;
};

ProgramRun runProgram(const QString& program, const QStringList& arguments);

/// A program of the Linux computer, such as /usr/bin/python3, even from a test under Wine.
ProgramRun runHostProgram(const QString& program, const QStringList& arguments);

/// The real evenseat-cli. A test that uses it needs `add_dependencies(FOLDER_tests evenseat-cli)`.
ProgramRun runCli(const QStringList& arguments);

/// The reference material's scorer, which shares no code with the product. Its arguments are
/// MEASUREMENT [FILTERS] --band LOW:HIGH [--positions 1,2] [--speakers 1,2].
ProgramRun runReferenceScore(const QStringList& arguments);

} // namespace evenseat::test

/// Fails the test, with the program's own message, unless it exits with 0.
#define VERIFY_SUCCEEDS(run)                                                                       \
    do {                                                                                           \
        const evenseat::test::ProgramRun& finishedRun = (run);                                     \
        QVERIFY2(finishedRun.exitCode == 0, qPrintable(finishedRun.errors));                       \
    } while (false)
