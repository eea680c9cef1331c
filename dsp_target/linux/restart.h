#pragma once

// The last resort. PortAudio can wait for minutes on a device or server that has died, and only a
// new program image is rid of it. All that matters is stored, and the process keeps its id.

namespace evenseat::board {

/// From now on SIGTERM and SIGINT only ask for a stop, and restart() may be called.
void catchSignals();
bool stopRequested();

/// Runs this program again with the same arguments and --wait, or ends it if a stop was requested.
[[noreturn]] void restart();

/// Restarts the program unless destroyed in time. Meanwhile it hides standard error, which ALSA
/// and JACK would fill at every look for a sound card.
class Watchdog {
public:
    explicit Watchdog(unsigned seconds);
    Watchdog(const Watchdog&) = delete;
    Watchdog& operator=(const Watchdog&) = delete;
    ~Watchdog();
};

} // namespace evenseat::board
