#pragma once

#include "core/base/progress.h"

#include <QObject>
#include <QThreadPool>

#include <atomic>
#include <cstdint>
#include <memory>

namespace evenseat {

/// Runs jobs one at a time on a background thread. Each has a number, and only the newest
/// reports back: an older one is cancelled at its next report, and whatever it still returns is
/// dropped.
class JobLane : public QObject {
    Q_OBJECT

public:
    explicit JobLane(QObject* parent = nullptr);
    ~JobLane() override; ///< cancels, and waits

    /// `work` gets a Progress on the background thread, so it must hold all it needs by value.
    /// `done` gets the value that it returns, on this object's thread.
    template <typename Work, typename Done>
    void start(Work work, Done done) {
        launch([work = std::move(work), done = std::move(done)](const Progress& progress) {
            auto result = std::make_shared<decltype(work(progress))>(work(progress));
            return Delivery([result, done] { done(std::move(*result)); });
        });
    }

    /// For a long job to call first: it lowers the priority of its lane's thread.
    static void giveWayToWindow();

    void cancel();
    /// Blocks until the background thread is idle. A result still comes through the event loop.
    void wait() { thread_.waitForDone(); }
    bool isBusy() const { return busy_; }
    double progress() const { return progress_; }

signals:
    void changed(); ///< isBusy() or progress(); at a job's end, after its result or failure
    void failed(const QString& causeAndRemedy);

private:
    using Delivery = std::function<void()>;
    using Job = std::function<Delivery(const Progress&)>;

    void launch(Job job);
    void run(std::uint64_t number, const Job& job);
    void deliver(std::uint64_t number, Delivery delivery);

    std::atomic<std::uint64_t> newest_ = 0;
    bool busy_ = false;
    double progress_ = 0;
    QThreadPool thread_;
};

} // namespace evenseat
