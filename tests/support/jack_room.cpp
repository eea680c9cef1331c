#include "tests/support/jack_room.h"

#include <QDir>
#include <QStandardPaths>

#include <stdexcept>

#ifdef __linux__
#include <csignal>
#endif

namespace evenseat::test {
namespace {

constexpr int periodFrames = JackServer::periodFrames;
constexpr char serverName[] = "evenseat-test-room";

/// Clients of the same name share a socket even on different servers, so rooms take turns.
std::unique_ptr<QLockFile> awaitTurn() {
    auto turn = std::make_unique<QLockFile>(
        QDir::temp().filePath("evenseat-jack-" + qEnvironmentVariable("USER") + ".lock"));
    turn->setStaleLockTime(0);
    if (!turn->tryLock(240000))
        throw std::runtime_error("Another test keeps its JACK server running.");
    return turn;
}

QString roomConfiguration(const QString& folder, int speakers, int microphones) {
    QString text = QString("/convolver/new %1 %2 %3 %4 1\n")
                       .arg(speakers)
                       .arg(microphones)
                       .arg(periodFrames)
                       .arg(2 * JackRoom::rateHz);
    for (int speaker = 1; speaker <= speakers; ++speaker)
        for (int microphone = 1; microphone <= microphones; ++microphone)
            text += QString("/impulse/read %1 %2 1 0 0 0 1 \"%3/s%1_p%2.wav\"\n")
                        .arg(speaker)
                        .arg(microphone)
                        .arg(QDir(folder).absolutePath());
    return text;
}

void stopConvolver(QProcess& convolver) {
#ifdef __linux__
    // jconvolver leaves the server only on this signal; after any other, the server waits for it.
    if (convolver.processId() > 0)
        kill(pid_t(convolver.processId()), SIGINT);
#else
    convolver.terminate();
#endif
    convolver.waitForFinished();
}

} // namespace

bool JackRoom::isInstalled() {
    for (const char* program :
         {"jackd", "stdbuf", "jack_evmon", "jack_connect", "jack_freewheel", "jconvolver"})
        if (QStandardPaths::findExecutable(program).isEmpty())
            return false;
    return true;
}

JackRoom::JackRoom(const QString& folder, int speakers, int microphones)
    : room_(roomConfiguration(folder, speakers, microphones)), ports_(speakers + microphones),
      turn_(awaitTurn()), server_(serverName) {
    qputenv("JACK_DEFAULT_SERVER", serverName);
    qputenv("JACK_NO_AUDIO_RESERVATION", "1");
    qputenv("JACK_NO_START_SERVER", "1");
    resume();
}

void JackRoom::resume() {
    try {
        server_.start();
        startConvolver(convolver_, deviceName, room_, ports_);
    } catch (...) {
        stop();
        throw;
    }
}

JackRoom::~JackRoom() {
    stop();
    qunsetenv("JACK_DEFAULT_SERVER");
}

void JackRoom::freewheel() {
    if (QProcess::execute("jack_freewheel", {"y"}) != 0)
        throw std::runtime_error("JACK did not start to freewheel.");
}

void JackRoom::addMicrophone() {
    startConvolver(
        microphone_, microphoneName,
        QString("/convolver/new 1 1 %1 %1 1\n/impulse/dirac 1 1 1 0\n").arg(periodFrames), 2);
    if (QProcess::execute("jack_connect", {QString("%1:out-1").arg(deviceName),
                                           QString("%1:in-1").arg(microphoneName)}) != 0)
        throw std::runtime_error("JACK did not connect the microphone.");
}

void JackRoom::startConvolver(QProcess& process, const QString& name, const QString& configuration,
                              int ports) {
    QFile file(scratch_.filePath(name + ".conf"));
    if (!file.open(QIODevice::WriteOnly) || file.write(configuration.toUtf8()) < 0)
        throw std::runtime_error("Could not write " + file.fileName().toStdString());
    file.close();
    server_.startClient(process, "jconvolver", {"-s", serverName, "-N", name, file.fileName()},
                        ports);
}

void JackRoom::stop() {
    stopConvolver(microphone_);
    stopConvolver(convolver_);
    server_.stop();
}

} // namespace evenseat::test
