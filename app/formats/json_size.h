#pragma once

#include <QByteArray>

namespace evenseat {

/// Whether this JSON has so many values that parsing it would take over about 64 MiB.
/// Its length alone does not tell: four bytes of text can take forty times that.
inline bool holdsTooManyValues(const QByteArray& json) {
    constexpr qint64 mostBytes = 64 << 20;
    constexpr int valueBytes = 16;
    constexpr int containerBytes = 160;
    constexpr int characterBytes = 4; // in UTF-16, and once more while it is read
    qint64 bytes = 0;
    bool inString = false;
    bool escaped = false;
    for (const char character : json) {
        if (inString) {
            bytes += characterBytes;
            inString = escaped || character != '"';
            escaped = !escaped && character == '\\';
        } else if (character == '"') {
            inString = true;
        } else if (character == ',' || character == ':') {
            bytes += valueBytes;
        } else if (character == '[' || character == '{') {
            bytes += containerBytes;
        }
    }
    return bytes > mostBytes;
}

} // namespace evenseat
