#include "tests/support/jack_room.h"

#include <QDeadlineTimer>
#include <QDir>
#include <QStandardPaths>

#include <stdexcept>

#ifdef __linux__
#include <csignal>
#include <sys/prctl.h>
#endif

namespace evenseat::test {
namespace {

constexpr int periodFrames = 1024;
constexpr int patienceMs = 60000;

void start(QProcess& process, const QString& program, const QStringList& arguments,
           const QString& logPath) {
#ifdef __linux__
    // JACK has room for only eight servers, so none may outlive a test that crashes.
    process.setChildProcessModifier([] { prctl(PR_SET_PDEATHSIG, SIGTERM); });
#endif
    process.setProcessChannelMode(QProcess::MergedChannels);
    process.setStandardOutputFile(logPath);
    process.start(program, arguments);
}

void waitForPort(QProcess& owner, const QString& port, const QString& logPath) {
    const QDeadlineTimer deadline(patienceMs);
    while (!owner.waitForFinished(50) && owner.state() != QProcess::NotRunning &&
           !deadline.hasExpired()) {
        QProcess lister;
        lister.start("jack_lsp", {});
        if (lister.waitForFinished() && lister.readAllStandardOutput().contains(port.toUtf8()))
            return;
    }
    QFile log(logPath);
    const QByteArray said = log.open(QIODevice::ReadOnly) ? log.readAll() : QByteArray();
    throw std::runtime_error(owner.program().toStdString() + " did not start: " + said.data());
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
         {"jackd", "jack_lsp", "jack_connect", "jack_freewheel", "jconvolver"})
        if (QStandardPaths::findExecutable(program).isEmpty())
            return false;
    return true;
}

JackRoom::JackRoom(const QString& folder, int speakers, int microphones)
    : room_(roomConfiguration(folder, speakers, microphones)), microphones_(microphones),
      turn_(QDir::temp().filePath("evenseat-jack-" + qEnvironmentVariable("USER") + ".lock")) {
    // Clients of the same name share a socket even on different servers, so rooms take turns.
    turn_.setStaleLockTime(0);
    if (!turn_.tryLock(5 * patienceMs))
        throw std::runtime_error("Another test keeps its JACK server running.");

    const QString name = "evenseat-" + scratch_.path().right(6);
    qputenv("JACK_DEFAULT_SERVER", name.toUtf8());
    qputenv("JACK_NO_AUDIO_RESERVATION", "1");
    qputenv("JACK_NO_START_SERVER", "1");
    resume();
}

void JackRoom::resume() {
    try {
        const QString log = scratch_.filePath("jackd.log");
        start(server_, "jackd",
              {"-n", qEnvironmentVariable("JACK_DEFAULT_SERVER"), "-r", "-S", "-t", "2000", "-d",
               "dummy", "-r", QString::number(rateHz), "-p", QString::number(periodFrames)},
              log);
        waitForPort(server_, "system:", log);

        startConvolver(convolver_, deviceName, room_, microphones_);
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
        QString("/convolver/new 1 1 %1 %1 1\n/impulse/dirac 1 1 1 0\n").arg(periodFrames), 1);
    if (QProcess::execute("jack_connect", {QString("%1:out-1").arg(deviceName),
                                           QString("%1:in-1").arg(microphoneName)}) != 0)
        throw std::runtime_error("JACK did not connect the microphone.");
}

void JackRoom::startConvolver(QProcess& process, const QString& name, const QString& configuration,
                              int outputs) {
    QFile file(scratch_.filePath(name + ".conf"));
    if (!file.open(QIODevice::WriteOnly) || file.write(configuration.toUtf8()) < 0)
        throw std::runtime_error("Could not write " + file.fileName().toStdString());
    file.close();
    const QString log = scratch_.filePath(name + ".log");
    start(process, "jconvolver",
          {"-s", qEnvironmentVariable("JACK_DEFAULT_SERVER"), "-N", name, file.fileName()}, log);
    waitForPort(process, QString("%1:out-%2").arg(name).arg(outputs), log);
}

void JackRoom::stop() {
    stopConvolver(microphone_);
    stopConvolver(convolver_);
    server_.terminate();
    server_.waitForFinished();
}

} // namespace evenseat::test
