#include "dsp_target/linux/system.h"

#include <QFile>

#include <cerrno>
#include <cstdio>
#include <cstring>
#include <fcntl.h>
#include <unistd.h>

namespace evenseat::board {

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

void warn(const QString& text) {
    std::fprintf(stderr, "evenseat-board: %s\n", qUtf8Printable(text));
}

} // namespace evenseat::board
