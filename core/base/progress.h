#pragma once

#include <exception>
#include <functional>
#include <utility>

namespace evenseat {

class Cancelled : public std::exception {
public:
    const char* what() const noexcept override { return "Cancelled."; }
};

/// How long work tells its caller how far it is, and learns that it should stop.
class Progress {
public:
    /// Gets the fraction done, on the thread that started the work. Returns false to cancel.
    using Listener = std::function<bool(double)>;

    Progress() = default;
    explicit Progress(Listener listener) : listener_(std::move(listener)) {}

    /// Throws Cancelled if the caller has lost interest.
    void report(double fraction) const {
        if (listener_ && !listener_(from_ + fraction * (to_ - from_)))
            throw Cancelled();
    }

    /// For a step that fills the stretch between two fractions of this work.
    Progress part(double from, double to) const {
        Progress step = *this;
        step.from_ = from_ + from * (to_ - from_);
        step.to_ = from_ + to * (to_ - from_);
        return step;
    }

private:
    Listener listener_;
    double from_ = 0;
    double to_ = 1;
};

} // namespace evenseat
