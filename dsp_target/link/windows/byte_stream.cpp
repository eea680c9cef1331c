#include "dsp_target/link/windows/byte_stream.h"

#include <QDeadlineTimer>

#include <algorithm>
#include <new>

namespace evenseat::win32 {
namespace {

constexpr int lastWriteGraceMs = 20;

/// A pipe gives what it has, but a COM port waits for all that is asked. So it is asked for what it
/// holds, or for the next byte.
DWORD bytesToAskFor(HANDLE file, DWORD room) {
    DWORD errors = 0;
    COMSTAT port{};
    return ClearCommError(file, &errors, &port) ? std::clamp<DWORD>(port.cbInQue, 1, room) : room;
}

} // namespace

Operation::Operation(HANDLE file)
    : file_(file), event_(CreateEventW(nullptr, TRUE, FALSE, nullptr)) {
    if (!event_)
        throw std::bad_alloc();
}

OVERLAPPED* Operation::prepare() {
    overlapped_ = {};
    overlapped_.hEvent = event_.get();
    return &overlapped_;
}

bool Operation::started(BOOL result) {
    pending_ = result || GetLastError() == ERROR_IO_PENDING;
    return pending_;
}

bool Operation::waitForEnd(int timeoutMs) const {
    return WaitForSingleObject(event_.get(), DWORD(timeoutMs)) == WAIT_OBJECT_0;
}

std::optional<DWORD> Operation::finish() {
    pending_ = false;
    DWORD bytes = 0;
    // A COM port's own timeout is no failure, though some drivers report it as one.
    if (GetOverlappedResult(file_, &overlapped_, &bytes, TRUE) || GetLastError() == ERROR_TIMEOUT ||
        GetLastError() == ERROR_SEM_TIMEOUT)
        return bytes;
    return {};
}

void Operation::cancel() {
    if (!pending_)
        return;
    CancelIoEx(file_, &overlapped_);
    finish();
}

bool ByteStream::write(const QByteArray& bytes) {
    if (writing_.isPending() && writing_.waitForEnd(lastWriteGraceMs) && !writing_.finish())
        return false;
    writing_.cancel();
    sent_ = bytes;
    return writing_.started(
        WriteFile(file_, sent_.constData(), DWORD(sent_.size()), nullptr, writing_.prepare()));
}

// A read that outlasts the timeout stays pending, since a cancelled one may lose bytes.
std::optional<QByteArray> ByteStream::read(int timeoutMs) {
    const QDeadlineTimer deadline(timeoutMs);
    do {
        if (!reading_.isPending() &&
            !reading_.started(ReadFile(file_, received_.data(),
                                       bytesToAskFor(file_, DWORD(received_.size())), nullptr,
                                       reading_.prepare())))
            return {};
        if (!reading_.waitForEnd(int(deadline.remainingTime())))
            break;
        const std::optional<DWORD> count = reading_.finish();
        if (!count)
            return {};
        if (*count > 0)
            return received_.first(*count);
        Sleep(1); // some drivers end an empty read at once
    } while (!deadline.hasExpired());
    return QByteArray();
}

} // namespace evenseat::win32
