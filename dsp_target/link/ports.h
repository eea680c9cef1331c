#pragma once

#include <QString>

#include "core/base/progress.h"
#include "dsp_target/link/transport.h"
#include "dsp_target/protocol/messages.h"
#include <QStringList>
#include <vector>

namespace evenseat {

struct PortInfo {
    QString path;        ///< as BoardLink takes it
    QString description; ///< the system's label; may be empty
};

/// Systems give Linux's USB serial gadget misleading labels, so it is known by its USB id.
QString describePort(quint16 usbVendor, quint16 usbProduct, const QString& systemLabel);

/// This computer's serial ports, USB ones first. Nothing is sent to them.
/// Boards on this computer are not listed.
std::vector<PortInfo> listPorts();

struct PortProbe {
    QString path;
    PortState state = PortState::Failed;
    QString problem = {};     ///< cause and remedy, if no board answered
    dsp::BoardInfo info = {}; ///< valid if a board answered
};

/// Sends Hello to each port that the user allows, and opens no other, because the bytes could
/// disturb another kind of device. A port that does not answer takes 3 s. Throws only Cancelled.
std::vector<PortProbe> findBoards(const QStringList& allowedPorts, const Progress& progress = {});

} // namespace evenseat
