#include "app/workflow/job_lane.h"

#include <QDeadlineTimer>
#include <QThread>

#include <cmath>

#ifdef Q_OS_LINUX
#include <sys/resource.h>
#endif

namespace evenseat {

JobLane::JobLane(QObject* parent) : QObject(parent) {
    thread_.setMaxThreadCount(1);
}

JobLane::~JobLane() {
    ++newest_;
    thread_.waitForDone();
}

void JobLane::giveWayToWindow() {
#ifdef Q_OS_LINUX
    // Qt's priorities do nothing here, and each thread has a niceness of its own.
    constexpr int niceness = 5;
    setpriority(PRIO_PROCESS, 0, niceness);
#else
    QThread::currentThread()->setPriority(QThread::LowPriority);
#endif
}

void JobLane::cancel() {
    ++newest_;
    if (std::exchange(busy_, false))
        emit changed();
}

void JobLane::launch(Job job) {
    thread_.start([this, number = ++newest_, job = std::move(job)] { run(number, job); });
    busy_ = true;
    progress_ = 0;
    emit changed();
}

void JobLane::run(std::uint64_t number, const Job& job) {
    constexpr int reportEveryMs = 100; // each report updates every view
    double lastSent = 0;
    QDeadlineTimer nextReport;
    const Progress progress([&](double fraction) {
        if (std::abs(fraction - lastSent) >= 0.01 && nextReport.hasExpired()) {
            nextReport.setRemainingTime(reportEveryMs);
            lastSent = fraction;
            deliver(number, [this, fraction] { progress_ = fraction; });
        }
        return number == newest_;
    });

    Delivery outcome;
    try {
        progress.report(0);
        outcome = job(progress);
    } catch (const Cancelled&) {
        outcome = [] {};
    } catch (const std::bad_alloc&) {
        outcome = [this] {
            emit failed(tr("The memory ran out. Close other programs, or use fewer positions."));
        };
    } catch (const std::exception& error) {
        outcome = [this, message = QString::fromUtf8(error.what())] { emit failed(message); };
    }
    deliver(number, [this, outcome = std::move(outcome)] {
        busy_ = false;
        outcome();
    });
}

void JobLane::deliver(std::uint64_t number, Delivery delivery) {
    const auto unlessStale = [this, number, delivery = std::move(delivery)] {
        if (number != newest_)
            return;
        delivery();
        emit changed();
    };
    QMetaObject::invokeMethod(this, unlessStale, Qt::QueuedConnection);
}

} // namespace evenseat
