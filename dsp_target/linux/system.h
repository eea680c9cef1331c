#pragma once

// What each system supplies for the program as a whole.

#include <QString>

#include <cstdio>

namespace evenseat::board {

/// Prints and flushes.
void print(std::FILE* stream, const QString& text);

/// Prints a line on standard error.
inline void warn(const QString& text) {
    print(stderr, "evenseat-board: " + text + '\n');
}

/// Call before any other thread starts. From then on, Ctrl-C and the system's request to end the
/// program only ask for a stop.
void prepareToServe();
bool stopRequested();

} // namespace evenseat::board
