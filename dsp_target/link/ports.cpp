#include "dsp_target/link/ports.h"
#include "dsp_target/link/board_link.h"

namespace evenseat {
namespace {

PortProbe probe(const QString& path) {
    try {
        return {.path = path, .state = PortState::Board, .info = BoardLink(path).info()};
    } catch (const PortError& error) {
        return {path, error.state(), QString::fromUtf8(error.what())};
    } catch (const Error& error) {
        return {path, PortState::Failed, QString::fromUtf8(error.what())};
    }
}

} // namespace

QString describePort(quint16 usbVendor, quint16 usbProduct, const QString& systemLabel) {
    const bool isLinuxGadget = usbVendor == 0x0525 && usbProduct == 0xa4a7;
    return isLinuxGadget ? "Linux USB gadget, such as an EvenSeat board" : systemLabel.trimmed();
}

std::vector<PortProbe> findBoards(const QStringList& allowedPorts, const Progress& progress) {
    std::vector<PortProbe> probes;
    for (const QString& path : allowedPorts) {
        progress.report(double(probes.size()) / double(allowedPorts.size()));
        probes.push_back(probe(path));
    }
    return probes;
}

} // namespace evenseat
