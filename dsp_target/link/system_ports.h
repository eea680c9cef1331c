#pragma once

// What each system supplies for serial ports, besides listPorts() and PortHold.

#include "dsp_target/link/transport.h"

namespace evenseat {

/// The same for all the names by which a user may call one port.
QString systemNameOf(const QString& path);

/// Makes one attempt to open the port for this program alone. Throws a PortError.
std::unique_ptr<Transport> openSystemPort(const QString& path);

// The errors that read alike on every system.
PortError absentPortError(const QString& path);
PortError notASerialPortError(const QString& path, const QString& reason);
/// `otherHolder` is a clause that names what else often holds a port on this system.
PortError busyPortError(const QString& path, const std::string& otherHolder);
Error connectionLostError(const QString& path);

} // namespace evenseat
