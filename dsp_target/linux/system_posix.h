#pragma once

#include "dsp_target/linux/system.h"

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

/// The text for errno, in brackets and with a full stop, to end a sentence with.
std::string systemReason();

/// For the link to a pseudo-terminal, whose number another program may get during a restart.
void removeAtRestart(const QString& path);

/// Runs this program again with the same arguments and --wait, or ends it if a stop was requested.
/// This is the last resort: PortAudio can block for minutes on a dead device or server, and only
/// exec() gets out of that. All state is already stored, and the process keeps its id.
/// It needs prepareToServe().
[[noreturn]] void restart();

/// Restarts the program unless it is destroyed in time. Meanwhile it hides standard error, which
/// ALSA and JACK would flood at every search for a sound card.
class Watchdog {
public:
    explicit Watchdog(unsigned seconds);
    Watchdog(const Watchdog&) = delete;
    Watchdog& operator=(const Watchdog&) = delete;
    ~Watchdog();
};

} // namespace evenseat::board
