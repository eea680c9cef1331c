#include "dsp_target/linux/system.h"

#include "dsp_target/link/windows/win32.h"

#include <atomic>
#include <io.h>

namespace evenseat::board {
namespace {

std::atomic<bool> stopping = false;

BOOL WINAPI onConsoleEvent(DWORD /*event*/) {
    stopping = true;
    return TRUE;
}

} // namespace

void print(std::FILE* stream, const QString& text) {
    // A console takes any character this way, whatever its code page. Files and pipes refuse it.
    const auto console = reinterpret_cast<HANDLE>(_get_osfhandle(_fileno(stream)));
    DWORD written = 0;
    if (WriteConsoleW(console, text.utf16(), DWORD(text.size()), &written, nullptr))
        return;
    std::fputs(qUtf8Printable(text), stream);
    std::fflush(stream);
}

void prepareToServe() {
    SetConsoleCtrlHandler(onConsoleEvent, TRUE);
    stopRequested(); // makes this thread's message queue
}

bool stopRequested() {
    // In place of SIGTERM, QProcess::terminate() posts this message.
    if (MSG message; PeekMessageW(&message, nullptr, WM_CLOSE, WM_CLOSE, PM_REMOVE))
        stopping = true;
    return stopping;
}

} // namespace evenseat::board
