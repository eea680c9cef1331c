#include "dsp_target/link/find_boards.h"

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

std::vector<PortProbe> findBoards(const QStringList& allowedPorts, const Progress& progress) {
    std::vector<PortProbe> probes;
    for (const QString& path : allowedPorts) {
        progress.report(double(probes.size()) / double(allowedPorts.size()));
        probes.push_back(probe(path));
    }
    return probes;
}

} // namespace evenseat
