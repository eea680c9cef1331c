#pragma once

#include "core/base/error.h"

#include <QByteArray>
#include <QString>

#include <cstdint>
#include <memory>

namespace evenseat {

/// The result of probing a port.
enum class PortState : std::uint8_t { Board, Absent, NoPermission, Busy, NotABoard, Failed };

/// Says why the handshake on a port failed.
class PortError : public Error {
public:
    PortError(PortState state, const std::string& cause, const std::string& remedy)
        : Error(cause, remedy), state_(state) {}

    PortState state() const { return state_; }

private:
    PortState state_;
};

/// A two-way byte stream to a board, which may lose or corrupt any byte. Reading and writing throw
/// an Error once the connection is lost.
class Transport {
public:
    virtual ~Transport() = default;

    /// The name to show in error messages.
    virtual QString name() const = 0;
    virtual void write(const QByteArray& bytes) = 0;
    /// Returns the bytes received; empty if none came before the timeout.
    virtual QByteArray read(int timeoutMs) = 0;
};

/// Waits up to 30 s for another thread of this program to close the port, and 1.5 s for another
/// program. Throws an Error that says whether the port is absent, forbidden or busy.
std::unique_ptr<Transport> openSerialTransport(const QString& path);

} // namespace evenseat
