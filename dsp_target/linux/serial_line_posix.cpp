#include "dsp_target/linux/serial_line.h"

#include "core/base/error.h"
#include "dsp_target/linux/system_posix.h"
#include "dsp_target/protocol/messages.h"

#include <QFile>
#include <QFileInfo>

#include <array>
#include <cstdlib>
#include <fcntl.h>
#include <poll.h>
#include <sys/ioctl.h>
#include <termios.h>
#include <unistd.h>

namespace evenseat::board {
namespace {

bool makeRaw(int descriptor) {
    static_assert(dsp::baudRate == 115200);
    termios settings{};
    if (::tcgetattr(descriptor, &settings) != 0)
        return false;
    ::cfmakeraw(&settings);
    ::cfsetspeed(&settings, B115200);
    settings.c_iflag &= ~tcflag_t(IXOFF);
    settings.c_cflag = (settings.c_cflag | CLOCAL | CREAD) & ~tcflag_t(CSTOPB | CRTSCTS);
    return ::tcsetattr(descriptor, TCSANOW, &settings) == 0;
}

bool waitFor(int descriptor, short event) {
    pollfd request{descriptor, event, 0};
    return ::poll(&request, 1, SerialLine::waitMs) > 0;
}

/// Whether `path` may be a stale link, left by a board that was killed.
bool isLinkToTerminal(const QString& path) {
    const QString target = QFileInfo(path).symLinkTarget();
    return target.startsWith("/dev/pts/") || target.startsWith("/dev/ttys");
}

/// Qt SerialPort cannot make a pseudo-terminal, so this is POSIX.
class TerminalLine final : public SerialLine {
public:
    TerminalLine(Kind kind, QString path, bool wait);
    ~TerminalLine() override;

    dsp::Bytes receive() override;
    void send(dsp::Bytes bytes) noexcept override;

private:
    bool openPort();
    void makePseudoTerminal();

    Kind kind_;
    QString path_;
    Descriptor line_;
    QString hostEndPath_;
    Descriptor hostEnd_; ///< held open, so that the line stays up between hosts
    std::array<std::uint8_t, 4096> buffer_{};
};

TerminalLine::TerminalLine(Kind kind, QString path, bool wait)
    : kind_(kind), path_(std::move(path)) {
    if (kind_ == Kind::Local) {
        makePseudoTerminal();
    } else if (!openPort()) {
        const std::string reason = systemReason();
        const std::string cause =
            path_.toStdString() + " cannot be opened as a serial port" + reason;
        if (!wait)
            throw Error(cause,
                        "Check the path, and that you are in the port's group (often dialout).");
        warn(QString::fromStdString(cause) + " The board plays, and waits for it.");
    }
}

TerminalLine::~TerminalLine() {
    if (kind_ == Kind::Local && QFileInfo(path_).symLinkTarget() == hostEndPath_)
        QFile::remove(path_);
}

dsp::Bytes TerminalLine::receive() {
    // A host that is killed leaves the terminal in exclusive mode, which would lock out the next.
    // Running hosts exclude each other with lock files instead.
    if (hostEnd_.isOpen())
        ::ioctl(hostEnd_.get(), TIOCNXCL);
    if (!line_.isOpen() && openPort())
        warn(path_ + " is back.");
    if (!waitFor(line_.get(), POLLIN))
        return {};

    const ssize_t count = ::read(line_.get(), buffer_.data(), buffer_.size());
    if (count > 0)
        return dsp::Bytes(buffer_).first(std::size_t(count));
    if (count < 0 && (errno == EAGAIN || errno == EINTR))
        return {};
    if (kind_ == Kind::Local)
        throw Error("The pseudo-terminal was hung up.", "Start the board again.");
    warn(path_ + " has gone away. The board plays on, and waits for it.");
    line_.reset();
    return {};
}

void TerminalLine::send(dsp::Bytes bytes) noexcept {
    while (!bytes.empty() && waitFor(line_.get(), POLLOUT)) {
        const ssize_t count = ::write(line_.get(), bytes.data(), bytes.size());
        if (count <= 0)
            return;
        bytes = bytes.subspan(std::size_t(count));
    }
}

bool TerminalLine::openPort() {
    line_.reset(openPath(path_, O_RDWR | O_NOCTTY | O_NONBLOCK));
    if (line_.isOpen() && !makeRaw(line_.get()))
        line_.reset();
    return line_.isOpen();
}

void TerminalLine::makePseudoTerminal() {
    line_.reset(::posix_openpt(O_RDWR | O_NOCTTY));
    if (line_.isOpen() && ::grantpt(line_.get()) == 0 && ::unlockpt(line_.get()) == 0) {
        hostEndPath_ = QFile::decodeName(::ptsname(line_.get()));
        hostEnd_.reset(openPath(hostEndPath_, O_RDWR | O_NOCTTY));
    }
    if (!hostEnd_.isOpen() || !makeRaw(hostEnd_.get()) ||
        ::fcntl(line_.get(), F_SETFL, O_NONBLOCK) != 0)
        throw Error("No pseudo-terminal could be made" + systemReason(), "Use --port instead.");

    if (isLinkToTerminal(path_))
        QFile::remove(path_);
    if (QFile terminal(hostEndPath_); !terminal.link(path_))
        throw Error("The link " + path_.toStdString() + " cannot be made (" +
                        terminal.errorString().toStdString() + ").",
                    "Give --pty a new name in a folder that you may write to.");
    removeAtRestart(path_);
}

} // namespace

std::unique_ptr<SerialLine> openSerialLine(SerialLine::Kind kind, const QString& path, bool wait) {
    return std::make_unique<TerminalLine>(kind, path, wait);
}

} // namespace evenseat::board
