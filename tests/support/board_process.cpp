#include "tests/support/board_process.h"

#include "tests/support/file_bytes.h"
#include "tests/support/jack_room.h"
#include "tests/support/paths.h"

namespace evenseat::test {
namespace {

constexpr int patienceMs = 60000;

void launch(QProcess& process, const QStringList& arguments) {
    process.start(builtPath("bin/evenseat-board"), arguments);
}

int exitCodeOf(QProcess& process) {
    if (process.state() != QProcess::NotRunning && !process.waitForFinished(patienceMs))
        return -1;
    const bool ended =
        process.error() != QProcess::FailedToStart && process.exitStatus() == QProcess::NormalExit;
    return ended ? process.exitCode() : -1;
}

} // namespace

BoardProcess::~BoardProcess() {
    kill();
}

bool BoardProcess::start(const QStringList& extraArguments) {
    // In a file, what the board said before "Ready" is sure to be there.
    process_.setStandardErrorFile(filePath("messages"));
    launch(process_, QStringList{"--state", stateFolder(), "--pty", port()} + extraArguments);
    const bool ready =
        process_.waitForReadyRead(patienceMs) && process_.readAll().startsWith("Ready");
    messages_ = QString::fromUtf8(readBytes(filePath("messages")));
    return ready;
}

void BoardProcess::startInRoom() {
    if (!start({"--device", JackRoom::deviceName}))
        throw std::runtime_error(messages().toStdString());
    // PortAudio has also wired the microphones to the board's inputs.
    for (int input = 0; input < 2; ++input)
        if (QProcess::execute("jack_disconnect",
                              {QString("%1:out-%2").arg(JackRoom::deviceName).arg(input + 1),
                               QString("%1:in_%2").arg(deviceName).arg(input)}) != 0)
            throw std::runtime_error("The board's input is not where it was expected.");
}

int BoardProcess::stop() {
    process_.terminate();
    return exitCodeOf(process_);
}

void BoardProcess::kill() {
    process_.kill();
    exitCodeOf(process_);
}

int BoardProcess::render(const QString& inPath, const QString& outPath) {
    return run({"--state", stateFolder(), "--render", inPath, outPath});
}

int BoardProcess::run(const QStringList& arguments) {
    QProcess process;
    launch(process, arguments);
    const int exitCode = exitCodeOf(process);
    messages_ = QString::fromUtf8(process.readAllStandardError());
    return exitCode;
}

} // namespace evenseat::test
