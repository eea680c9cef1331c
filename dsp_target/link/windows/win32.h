#pragma once

#include <QString>

#include <windows.h>

#include <memory>

namespace evenseat::win32 {

struct HandleCloser {
    void operator()(HANDLE handle) const { CloseHandle(handle); }
};
using Handle = std::unique_ptr<void, HandleCloser>;

/// Null if the call that gave `handle` failed, whichever way it says so.
inline Handle owned(HANDLE handle) {
    return Handle(handle == INVALID_HANDLE_VALUE ? nullptr : handle);
}

/// Valid for as long as `text` is.
inline const wchar_t* wide(const QString& text) {
    return reinterpret_cast<const wchar_t*>(text.utf16());
}

/// Windows' own words for an error, without a full stop.
inline QString errorText(DWORD code) {
    const QString text = qt_error_string(int(code)).trimmed();
    return text.endsWith('.') ? text.chopped(1) : text;
}

} // namespace evenseat::win32
