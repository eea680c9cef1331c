#pragma once

// What differs by system about standard output and standard error.

#include <QString>

#include <cstdio>

namespace evenseat::cli {

bool isTerminal(std::FILE* stream);

/// A file or pipe gets the same bytes on every system: UTF-8, with lines ended as in `text`.
void writeText(std::FILE* stream, const QString& text);

} // namespace evenseat::cli
