#include "app/cli/output/console.h"

#include <fcntl.h>
#include <io.h>
#include <windows.h>

namespace evenseat::cli {
namespace {

HANDLE handleOf(std::FILE* stream) {
    return reinterpret_cast<HANDLE>(_get_osfhandle(_fileno(stream))); // NOLINT(*-int-to-ptr)
}

} // namespace

bool isTerminal(std::FILE* stream) {
    DWORD mode = 0;
    return GetConsoleMode(handleOf(stream), &mode) != 0;
}

void writeText(std::FILE* stream, const QString& text) {
    if (isTerminal(stream)) { // in UTF-16 it shows any letter, whatever its code page
        DWORD written = 0;
        WriteConsoleW(handleOf(stream), text.utf16(), DWORD(text.size()), &written, nullptr);
        return;
    }
    _setmode(_fileno(stream), _O_BINARY);
    std::fputs(qUtf8Printable(text), stream);
    if (stream == stderr) // which Windows buffers unless it is a console
        std::fflush(stream);
}

} // namespace evenseat::cli
