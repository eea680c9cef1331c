#include "dsp_target/linux/system_posix.h"

#include "dsp_target/linux/priority_posix.h"

#include <QCoreApplication>
#include <QFile>

#include <atomic>
#include <cerrno>
#include <csignal>
#include <cstdio>
#include <cstdlib>
#include <cstring>
#include <fcntl.h>
#include <unistd.h>
#include <vector>

namespace evenseat::board {
namespace {

constexpr int descriptorLimit = 1024;

// Made ahead of time, since restart() runs in a signal handler.
std::atomic<bool> stopping = false;
QByteArrayList encodedArguments;
std::vector<char*> commandLine;
int realStandardError = -1;
QByteArray removedAtRestart;

} // namespace

void Descriptor::reset(int descriptor) {
    if (isOpen())
        ::close(descriptor_);
    descriptor_ = descriptor;
}

int openPath(const QString& path, int flags) {
    return ::open(QFile::encodeName(path).constData(), flags | O_CLOEXEC);
}

std::string systemReason() {
    return std::string(" (") + std::strerror(errno) + ").";
}

void print(std::FILE* stream, const QString& text) {
    std::fputs(qUtf8Printable(text), stream);
    std::fflush(stream);
}

void prepareToServe() {
    leaveRealTime();
    QStringList arguments = QCoreApplication::arguments();
    arguments.first() = QCoreApplication::applicationFilePath();
    if (!arguments.contains("--wait"))
        arguments.insert(1, "--wait");
    for (const QString& argument : arguments)
        encodedArguments << QFile::encodeName(argument);
    for (QByteArray& word : encodedArguments)
        commandLine.push_back(word.data());
    commandLine.push_back(nullptr);
    realStandardError = ::dup(STDERR_FILENO);

    for (const int signal : {SIGTERM, SIGINT})
        std::signal(signal, [](int) { stopping = true; });
    std::signal(SIGALRM, [](int) { restart(); });
    std::signal(SIGPIPE, SIG_IGN); // a closed log pipe must not stop the music
}

bool stopRequested() {
    return stopping;
}

void removeAtRestart(const QString& path) {
    removedAtRestart = QFile::encodeName(path);
}

void restart() {
    ::unlink(removedAtRestart.constData());
    if (stopping)
        std::_Exit(0);
    ::dup2(realStandardError, STDERR_FILENO);
    // The new program must not inherit the sound card's descriptors or this handler's signal mask.
    for (int descriptor = STDERR_FILENO + 1; descriptor < descriptorLimit; ++descriptor)
        ::fcntl(descriptor, F_SETFD, FD_CLOEXEC);
    sigset_t none;
    sigemptyset(&none);
    ::pthread_sigmask(SIG_SETMASK, &none, nullptr);
    regainRealTime();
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
