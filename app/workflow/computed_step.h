#pragma once

#include "app/workflow/job_lane.h"
#include "app/workflow/step_status.h"

#include <optional>

namespace evenseat {

/// What becomes of a running job when its input is outdated.
enum class Pace {
    Restart,   ///< it is cancelled
    LetFinish, ///< its result is shown, and the edits made meanwhile share the next job
    Paused     ///< it is cancelled, and no other starts
};

/// A value that is computed in the background, and again whenever its input differs.
template <typename Input, typename Result>
class ComputedStep {
public:
    using Compute = Result (*)(const Input&, const Progress&);

    /// `changed` must call want() again: that is what starts the next job.
    ComputedStep(Compute compute, const std::function<void()>& changed) : compute_(compute) {
        QObject::connect(&lane_, &JobLane::changed, &lane_, changed);
        QObject::connect(&lane_, &JobLane::failed, &lane_,
                         [this](const QString& error) { settle(nullptr, error); });
    }

    /// With no input the step waits, and keeps its result.
    void want(std::optional<Input> input, Pace pace) {
        wanted_ = std::move(input);
        if (!wanted_ || wanted_ == settled_ || pace == Pace::Paused) {
            lane_.cancel();
        } else if (!lane_.isBusy() || (running_ != wanted_ && pace == Pace::Restart)) {
            running_ = wanted_;
            lane_.start(std::bind_front(compute_, *running_), [this](Result result) {
                settle(std::make_shared<const Result>(std::move(result)), {});
            });
        }
    }

    void clear() {
        wanted_ = running_ = settled_ = std::nullopt;
        result_.reset();
        lane_.cancel();
    }

    const std::shared_ptr<const Result>& result() const { return result_; }
    bool isSettled() const { return wanted_ && wanted_ == settled_; }
    bool isCurrent() const { return isSettled() && result_; }

    StepStatus status() const {
        using enum StepStatus::State;
        if (isSettled())
            return {.state = result_ ? Current : Failed, .error = error_};
        if (lane_.isBusy())
            return {.state = Working, .progress = lane_.progress()};
        return {.state = wanted_ ? Cancelled : Waiting};
    }

private:
    void settle(std::shared_ptr<const Result> result, const QString& error) {
        settled_ = running_;
        result_ = std::move(result);
        error_ = error;
    }

    Compute compute_;
    std::optional<Input> wanted_;
    std::optional<Input> running_;
    std::optional<Input> settled_; ///< what the result or the error belongs to
    std::shared_ptr<const Result> result_;
    QString error_;
    JobLane lane_;
};

} // namespace evenseat
