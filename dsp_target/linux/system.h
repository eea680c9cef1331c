#pragma once

#include <QString>

#include <string>

namespace evenseat::board {

/// Owns a file descriptor.
class Descriptor {
public:
    explicit Descriptor(int descriptor = -1) : descriptor_(descriptor) {}
    Descriptor(const Descriptor&) = delete;
    Descriptor& operator=(const Descriptor&) = delete;
    ~Descriptor() { reset(); }

    void reset(int descriptor = -1);
    int get() const { return descriptor_; }
    bool isOpen() const { return descriptor_ >= 0; }

private:
    int descriptor_;
};

/// open(2). On failure the result is negative and errno says why.
int openPath(const QString& path, int flags);

/// Why the last system call failed, in brackets, to end a sentence with.
std::string systemReason();

/// A line on standard error.
void warn(const QString& text);

} // namespace evenseat::board
