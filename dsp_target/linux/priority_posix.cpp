#include "dsp_target/linux/priority_posix.h"

#include "dsp_target/linux/system.h"

#include <sched.h>
#include <sys/resource.h>
#include <unistd.h>

namespace evenseat::board {
namespace {

// Set once, before any other thread starts.
int startingPolicy = SCHED_OTHER;
sched_param startingPriority{};

void takeNormalPriority() {
    const sched_param normal{};
    if (startingPolicy != SCHED_OTHER)
        ::sched_setscheduler(0, SCHED_OTHER, &normal);
}

} // namespace

void leaveRealTime() {
    const int policy = ::sched_getscheduler(0);
    if ((policy != SCHED_RR && policy != SCHED_FIFO) || ::sched_getparam(0, &startingPriority) != 0)
        return;
    rlimit limit{};
    ::getrlimit(RLIMIT_RTPRIO, &limit);
    if (::geteuid() != 0 && limit.rlim_cur < rlim_t(startingPriority.sched_priority)) {
        warn(QString("The whole program runs at real-time priority, so a push may interrupt the "
                     "sound. Add LimitRTPRIO=%1 to its service.")
                 .arg(startingPriority.sched_priority));
        return;
    }
    startingPolicy = policy;
    takeNormalPriority();
}

void regainRealTime() {
    if (startingPolicy != SCHED_OTHER)
        ::sched_setscheduler(0, startingPolicy, &startingPriority);
}

RealTimeScope::~RealTimeScope() {
    takeNormalPriority();
}

} // namespace evenseat::board
