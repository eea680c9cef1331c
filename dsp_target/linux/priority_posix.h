#pragma once

namespace evenseat::board {

/// The service starts the program at a real-time priority, which only the audio needs: on one core,
/// checking an upload at that priority would starve it. This moves the calling thread to normal
/// priority, unless it could not get the real-time one back.
void leaveRealTime();

/// Gives the calling thread the priority that the program started with. Safe in a signal handler.
void regainRealTime();

/// While this lives, the threads that the calling thread starts inherit the real-time priority.
class RealTimeScope {
public:
    RealTimeScope() { regainRealTime(); }
    RealTimeScope(const RealTimeScope&) = delete;
    RealTimeScope& operator=(const RealTimeScope&) = delete;
    ~RealTimeScope();
};

} // namespace evenseat::board
