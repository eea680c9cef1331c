#pragma once

#include "dsp_target/link/windows/win32.h"

#include <QByteArray>

#include <optional>

namespace evenseat::win32 {

/// One overlapped read, write or wait for a pipe's client at a time. Its end cancels it.
class Operation {
public:
    explicit Operation(HANDLE file);
    Operation(const Operation&) = delete;
    Operation& operator=(const Operation&) = delete;
    ~Operation() { cancel(); }

    /// For the call that starts the operation, whose result then goes to started().
    OVERLAPPED* prepare();
    /// False if the call failed outright.
    bool started(BOOL result);

    bool isPending() const { return pending_; }
    /// Whether it has ended, well or not.
    bool waitForEnd(int timeoutMs) const;
    /// Waits for the end, and returns the number of bytes moved, or nothing if it failed.
    std::optional<DWORD> finish();
    void cancel();

private:
    HANDLE file_;
    Handle event_;
    OVERLAPPED overlapped_{};
    bool pending_ = false;
};

/// Reads and writes a COM port or a pipe that was opened with FILE_FLAG_OVERLAPPED, and that
/// outlives this object. No call depends on the other end or on a driver's timeouts to return.
class ByteStream {
public:
    explicit ByteStream(HANDLE file) : file_(file), reading_(file), writing_(file) {}

    /// Sends in the background, and drops what the other end has not taken of the last call's
    /// bytes. False once the connection is lost.
    bool write(const QByteArray& bytes);
    /// Empty if no bytes came in time, and nothing once the connection is lost.
    std::optional<QByteArray> read(int timeoutMs);

private:
    HANDLE file_;
    // Before the operations, which use them until they are cancelled.
    QByteArray received_ = QByteArray(4096, 0);
    QByteArray sent_;
    Operation reading_;
    Operation writing_;
};

} // namespace evenseat::win32
