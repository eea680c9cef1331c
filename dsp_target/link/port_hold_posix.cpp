#include "dsp_target/link/port_hold.h"

#include <QFile>
#include <QFileInfo>

#include <fcntl.h>
#include <termios.h>
#include <unistd.h>

namespace evenseat {

PortHold::PortHold(const QString& path) {
    // Like Qt, this takes "ttyACM0" for "/dev/ttyACM0".
    const bool inDev = !path.contains('/') && !QFileInfo::exists(path);
    descriptor_ = ::open(QFile::encodeName(inDev ? "/dev/" + path : path).constData(),
                         O_RDWR | O_NOCTTY | O_NONBLOCK | O_CLOEXEC);
    // A terminal echoes by default, which would send a late reply back to the board.
    termios settings{};
    if (::tcgetattr(descriptor_, &settings) == 0 && (settings.c_lflag & ECHO) != 0) {
        settings.c_lflag &= ~tcflag_t(ECHO);
        ::tcsetattr(descriptor_, TCSANOW, &settings);
    }
}

PortHold::~PortHold() {
    if (descriptor_ >= 0)
        ::close(descriptor_);
}

} // namespace evenseat
