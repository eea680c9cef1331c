#include "dsp_target/link/ports.h"

#include <QSerialPortInfo>

#include <algorithm>

namespace evenseat {

std::vector<PortInfo> listPorts() {
    auto found = QSerialPortInfo::availablePorts();
    std::ranges::sort(found, {}, [](const QSerialPortInfo& port) {
        return std::pair(!port.hasVendorIdentifier(), port.portName());
    });
    std::vector<PortInfo> ports;
    for (const QSerialPortInfo& port : found) {
#ifdef Q_OS_WIN
        const QString path = port.portName();
#else
        const QString path = port.systemLocation();
#endif
        ports.push_back({path, (port.manufacturer() + ' ' + port.description()).trimmed()});
    }
    return ports;
}

} // namespace evenseat
