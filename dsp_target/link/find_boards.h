#pragma once

#include "core/base/progress.h"
#include "dsp_target/link/port_error.h"
#include "dsp_target/protocol/messages.h"

#include <QStringList>

#include <vector>

namespace evenseat {

struct PortProbe {
    QString path;
    PortState state = PortState::Failed;
    QString problem = {};     ///< cause and remedy, unless it is a board
    dsp::BoardInfo info = {}; ///< if it is
};

/// Greets each of the ports that the user allows, and opens no other: a greeting could upset
/// another kind of device. A port that does not answer takes 3 s. Throws only Cancelled.
std::vector<PortProbe> findBoards(const QStringList& allowedPorts, const Progress& progress = {});

} // namespace evenseat
