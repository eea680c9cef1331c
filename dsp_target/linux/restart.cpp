#include "dsp_target/linux/restart.h"

#include "dsp_target/linux/system.h"

#include <QCoreApplication>
#include <QFile>

#include <atomic>
#include <csignal>
#include <cstdlib>
#include <fcntl.h>
#include <unistd.h>
#include <vector>

namespace evenseat::board {
namespace {

constexpr int descriptorLimit = 1024;

// Made ahead of time, since restart() runs in a signal handler.
std::atomic<bool> stopping = false;
QByteArrayList words;
std::vector<char*> commandLine;
int realStandardError = -1;

} // namespace

void catchSignals() {
    QStringList arguments = QCoreApplication::arguments();
    arguments.first() = QCoreApplication::applicationFilePath();
    if (!arguments.contains("--wait"))
        arguments.insert(1, "--wait");
    for (const QString& argument : arguments)
        words << QFile::encodeName(argument);
    for (QByteArray& word : words)
        commandLine.push_back(word.data());
    commandLine.push_back(nullptr);
    realStandardError = ::dup(STDERR_FILENO);

    for (const int signal : {SIGTERM, SIGINT})
        std::signal(signal, [](int) { stopping = true; });
    std::signal(SIGALRM, [](int) { restart(); });
    std::signal(SIGPIPE, SIG_IGN); // losing whoever reads the messages must not stop the music
}

bool stopRequested() {
    return stopping;
}

void restart() {
    if (stopping)
        std::_Exit(0);
    ::dup2(realStandardError, STDERR_FILENO);
    // Neither the old sound card nor this handler's signal mask may be handed on.
    for (int descriptor = STDERR_FILENO + 1; descriptor < descriptorLimit; ++descriptor)
        ::fcntl(descriptor, F_SETFD, FD_CLOEXEC);
    sigset_t none;
    sigemptyset(&none);
    ::pthread_sigmask(SIG_SETMASK, &none, nullptr);
    ::execv(commandLine.front(), commandLine.data());
    std::_Exit(1);
}

Watchdog::Watchdog(unsigned seconds) {
    ::dup2(Descriptor(openPath("/dev/null", O_WRONLY)).get(), STDERR_FILENO);
    ::alarm(seconds);
}

Watchdog::~Watchdog() {
    ::alarm(0);
    ::dup2(realStandardError, STDERR_FILENO);
}

} // namespace evenseat::board
