#include "dsp_target/link/system_ports.h"

#include "dsp_target/link/ports.h"

#include <QFileInfo>
#include <QSerialPort>
#include <QSerialPortInfo>

#include <algorithm>

namespace evenseat {
namespace {

std::string permissionRemedy(const QFileInfo& file) {
    const std::string group =
        file.group().isEmpty() ? std::to_string(file.groupId()) : file.group().toStdString();
    if (file.groupId() == 0 || !file.permission(QFile::ReadGroup | QFile::WriteGroup))
        return "It belongs to the group " + group +
               ", which you should not join. Ask an administrator to give a group such as dialout "
               "access to the port.";
    return "Join the group " + group + " (sudo usermod -aG " + group +
           " $USER), then log in again.";
}

PortError openingError(const QString& path, const QSerialPort& port) {
    const QFileInfo file(path);
    if (port.error() == QSerialPort::DeviceNotFoundError)
        return absentPortError(path);
    if (port.error() != QSerialPort::PermissionError)
        return notASerialPortError(path, port.errorString());
    // Qt gives one error for a forbidden port and for a busy one.
    if (file.exists() && !(file.isReadable() && file.isWritable()))
        return {PortState::NoPermission,
                "You have no permission to use " + path.toStdString() + ".",
                permissionRemedy(file)};
    return busyPortError(path, "Linux's ModemManager for about 10 s after the board is plugged in");
}

class PosixPort final : public Transport {
public:
    explicit PosixPort(const QString& path) : path_(path) {
        port_.setPortName(systemNameOf(path));
        port_.setBaudRate(dsp::baudRate);
        if (!port_.open(QIODevice::ReadWrite))
            throw openingError(path, port_);
        // Many USB firmwares send nothing without DTR. This fails harmlessly on a pseudo-terminal.
        port_.setDataTerminalReady(true);
        port_.clear();
    }

    QString name() const override { return path_; }

    void write(const QByteArray& bytes) override {
        port_.clearError();
        if (port_.write(bytes) != bytes.size())
            throw connectionLostError(path_);
    }

    QByteArray read(int timeoutMs) override {
        port_.clearError();
        // Waiting also sends what was written. If time runs out just then, Qt sets no error.
        if (port_.bytesAvailable() == 0 && !port_.waitForReadyRead(timeoutMs) &&
            port_.error() != QSerialPort::TimeoutError && port_.error() != QSerialPort::NoError)
            throw connectionLostError(path_);
        return port_.readAll();
    }

private:
    QString path_;
    QSerialPort port_;
};

} // namespace

QString systemNameOf(const QString& path) {
    // Qt looks for relative paths in /dev, and locks a port by the name that it was given.
    const QString resolved = QFileInfo(path).canonicalFilePath();
    return resolved.isEmpty() ? path : resolved;
}

std::unique_ptr<Transport> openSystemPort(const QString& path) {
    return std::make_unique<PosixPort>(path);
}

std::vector<PortInfo> listPorts() {
    auto found = QSerialPortInfo::availablePorts();
    std::ranges::sort(found, {}, [](const QSerialPortInfo& port) {
        return std::pair(!port.hasVendorIdentifier(), port.portName());
    });
    std::vector<PortInfo> ports;
    for (const QSerialPortInfo& port : found)
        ports.push_back(
            {port.systemLocation(), describePort(port.vendorIdentifier(), port.productIdentifier(),
                                                 port.manufacturer() + ' ' + port.description())});
    return ports;
}

} // namespace evenseat
