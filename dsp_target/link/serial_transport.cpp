#include "dsp_target/link/system_ports.h"

#include <QDeadlineTimer>
#include <QThread>

#include <condition_variable>
#include <map>
#include <mutex>
#include <thread>

namespace evenseat {
namespace {

constexpr int busyTimeoutMs = 1500;
constexpr std::chrono::seconds longestTurn{30}; ///< longer than a silent board is waited for

/// This program's threads take turns at a port. So a take waits for a slow poll or live edit, and a
/// poll for a take that is winding down, where another program would be told that the port is busy.
class PortTurn {
public:
    explicit PortTurn(const QString& path) : name_(systemNameOf(path)) {
        std::unique_lock lock(mutex);
        ended.wait_for(lock, longestTurn, [this] {
            return !holders.contains(name_) || holders.at(name_) == std::this_thread::get_id();
        });
        holds_ = holders.emplace(name_, std::this_thread::get_id()).second;
    }
    PortTurn(const PortTurn&) = delete;
    PortTurn& operator=(const PortTurn&) = delete;
    ~PortTurn() {
        const std::lock_guard lock(mutex);
        if (holds_)
            holders.erase(name_);
        ended.notify_all();
    }

private:
    static inline std::mutex mutex;
    static inline std::condition_variable ended;
    static inline std::map<QString, std::thread::id> holders;

    QString name_;
    bool holds_ = false;
};

/// Another program may be about to close the port, so a busy one is retried.
std::unique_ptr<Transport> openWhenFree(const QString& path) {
    for (const QDeadlineTimer deadline(busyTimeoutMs);; QThread::msleep(20)) {
        try {
            return openSystemPort(path);
        } catch (const PortError& error) {
            if (error.state() != PortState::Busy || deadline.hasExpired())
                throw;
        }
    }
}

class SerialTransport final : public Transport {
public:
    explicit SerialTransport(const QString& path) : turn_(path), port_(openWhenFree(path)) {}

    QString name() const override { return port_->name(); }
    void write(const QByteArray& bytes) override { port_->write(bytes); }
    QByteArray read(int timeoutMs) override { return port_->read(timeoutMs); }

private:
    PortTurn turn_; // ends after the port has closed
    std::unique_ptr<Transport> port_;
};

} // namespace

PortError absentPortError(const QString& path) {
    return {PortState::Absent, "There is no serial port " + path.toStdString() + ".",
            "Check that the board is on and plugged in; `evenseat-cli ports` lists the ports."};
}

PortError notASerialPortError(const QString& path, const QString& reason) {
    return {PortState::Failed,
            path.toStdString() + " cannot be opened as a serial port (" + reason.toStdString() +
                ").",
            "Choose the board's port; `evenseat-cli ports` lists the ports."};
}

PortError busyPortError(const QString& path, const std::string& otherHolder) {
    return {PortState::Busy, "The port " + path.toStdString() + " is busy.",
            "Wait and try again: an EvenSeat window holds it while it pushes, checks or measures, "
            "and " +
                otherHolder + ". Otherwise, close the other program that uses it."};
}

Error connectionLostError(const QString& path) {
    return {"The connection to the board on " + path.toStdString() + " was lost.",
            "Check its power and cable, then try again."};
}

std::unique_ptr<Transport> openSerialTransport(const QString& path) {
    if (path.isEmpty())
        throw Error("No serial port was named.", "Choose the board's port.");
    return std::make_unique<SerialTransport>(path);
}

} // namespace evenseat
