#pragma once

#include <QString>

#include <vector>

namespace evenseat {

struct PortInfo {
    QString path;        ///< as BoardLink takes it
    QString description; ///< maker and product; may be empty
};

/// This computer's serial ports, USB ones first. Nothing is sent to them.
/// Pseudo-terminals are not listed.
std::vector<PortInfo> listPorts();

} // namespace evenseat
