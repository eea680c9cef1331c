#include "dsp_target/link/system_ports.h"

#include "dsp_target/link/windows/byte_stream.h"
#include "dsp_target/link/windows/pipe_link.h"
#include "dsp_target/protocol/messages.h"

#include <QFileInfo>

namespace evenseat {
namespace {

constexpr DWORD driverQueueBytes = 16384;
constexpr DWORD noSuchDevice = 433; ///< ERROR_NO_SUCH_DEVICE, which MinGW lacks

bool isPipe(const QString& systemName) {
    return systemName.startsWith(R"(\\.\pipe\)");
}

PortError openingError(const QString& path, const QString& systemName, DWORD code) {
    if (code == ERROR_ACCESS_DENIED && isPipe(systemName))
        return {PortState::NoPermission,
                "The board on " + path.toStdString() + " belongs to another user.",
                "Start a board of your own."};
    switch (code) {
    case ERROR_FILE_NOT_FOUND:
    case ERROR_PATH_NOT_FOUND:
    case ERROR_DEVICE_NOT_CONNECTED:
    case ERROR_DEVICE_REMOVED:
    case noSuchDevice:
        return absentPortError(path);
    case ERROR_ACCESS_DENIED: // what a COM port that is open elsewhere says
    case ERROR_SHARING_VIOLATION:
    case ERROR_BUSY:
    case ERROR_PIPE_BUSY:
        return busyPortError(path, "a terminal or a processor's own tool for as long as it is "
                                   "connected");
    case ERROR_GEN_FAILURE:
    case ERROR_SEM_TIMEOUT:
        return {PortState::Failed,
                "The device on " + path.toStdString() + " does not respond to Windows (" +
                    win32::errorText(code).toStdString() + ").",
                "Unplug it, plug it in again, and wait for it to start."};
    default:
        return notASerialPortError(path, win32::errorText(code));
    }
}

/// 8N1 without flow control, whatever the last program left. False unless `port` is a serial port.
bool configure(HANDLE port) {
    DCB settings{};
    settings.DCBlength = sizeof settings;
    if (!GetCommState(port, &settings))
        return false;
    settings.BaudRate = dsp::baudRate;
    settings.ByteSize = 8;
    settings.Parity = NOPARITY;
    settings.StopBits = ONESTOPBIT;
    settings.fBinary = TRUE;
    settings.fParity = settings.fErrorChar = settings.fNull = settings.fAbortOnError = FALSE;
    settings.fOutxCtsFlow = settings.fOutxDsrFlow = settings.fDsrSensitivity = FALSE;
    settings.fOutX = settings.fInX = FALSE;
    // Many USB firmwares send nothing without DTR.
    settings.fDtrControl = DTR_CONTROL_ENABLE;
    settings.fRtsControl = RTS_CONTROL_ENABLE;
    // Some drivers refuse only the next read once they are unplugged, so none may last for ever.
    COMMTIMEOUTS timeouts{};
    timeouts.ReadTotalTimeoutConstant = 1000;
    SetupComm(port, driverQueueBytes, driverQueueBytes); // only a wish
    if (!SetCommState(port, &settings) || !SetCommTimeouts(port, &timeouts))
        return false;
    EscapeCommFunction(port, SETDTR); // for drivers that ignore the setting
    PurgeComm(port, PURGE_RXCLEAR | PURGE_TXCLEAR);
    return true;
}

class WindowsPort final : public Transport {
public:
    WindowsPort(QString path, win32::Handle file)
        : path_(std::move(path)), file_(std::move(file)), stream_(file_.get()) {}

    // Closing a COM port would wait for unsent bytes. On a pipe, this fails harmlessly.
    ~WindowsPort() override { PurgeComm(file_.get(), PURGE_TXABORT | PURGE_TXCLEAR); }

    QString name() const override { return path_; }

    void write(const QByteArray& bytes) override {
        if (!stream_.write(bytes))
            throw connectionLostError(path_);
    }

    QByteArray read(int timeoutMs) override {
        const std::optional<QByteArray> bytes = stream_.read(timeoutMs);
        if (!bytes)
            throw connectionLostError(path_);
        return *bytes;
    }

private:
    QString path_;
    win32::Handle file_;
    win32::ByteStream stream_;
};

} // namespace

// Windows finds COM10 and above only behind \\.\, as it does virtual ports with other names.
QString systemNameOf(const QString& path) {
    static const QRegularExpression device(R"(\A(?|(COM\d+):?|\\\\\.\\([\w-]+))\z)");
    if (const auto match = device.match(path.toUpper()); match.hasMatch())
        return R"(\\.\)" + match.captured(1);
    // Any other path is read only if it is a plain file on a disk.
    return !path.startsWith(R"(\\.\)") && QFileInfo(path).isFile() ? win32::pipeNamedIn(path)
                                                                   : QString();
}

std::unique_ptr<Transport> openSystemPort(const QString& path) {
    const QString name = systemNameOf(path);
    if (name.isEmpty() && !path.startsWith(R"(\\.\)") && !QFileInfo::exists(path))
        throw absentPortError(path);
    if (name.isEmpty())
        throw notASerialPortError(path, "it is neither a COM port nor a local board's link");
    // The pipe's other end may not act as this user.
    const DWORD flags =
        FILE_FLAG_OVERLAPPED | (isPipe(name) ? SECURITY_SQOS_PRESENT | SECURITY_IDENTIFICATION : 0);
    win32::Handle file = win32::owned(CreateFileW(win32::wide(name), GENERIC_READ | GENERIC_WRITE,
                                                  0, nullptr, OPEN_EXISTING, flags, nullptr));
    if (!file || (!isPipe(name) && !configure(file.get())))
        throw openingError(path, name, GetLastError());
    return std::make_unique<WindowsPort>(path, std::move(file));
}

} // namespace evenseat
