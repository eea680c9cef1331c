#pragma once

#include "app/actions/design.h"
#include "app/workflow/computed_step.h"

namespace evenseat {

/// The design of one tune, made in the background and kept while other tunes are worked on.
class TuneDesign {
public:
    using Result = std::shared_ptr<const DesignResult>;

    struct Input {
        std::shared_ptr<const Measurement> measurement;
        std::shared_ptr<const BassResponses> bass; ///< null while the tune must wait its turn
        Tune tune;
        std::uint64_t revision = 0;

        bool operator==(const Input& other) const;
    };

    /// `changed` must call follow() again.
    explicit TuneDesign(const std::function<void()>& changed);

    /// The tune's filters, if it has any, are scored rather than designed again. If they are among
    /// `scored` with the same settings, there is no work at all.
    void follow(const Input& input, const std::vector<Result>& scored, Pace pace);
    void clear();

    /// Always of this tune, but of an earlier edit unless the status is Current.
    const Result& result() const { return result_; }
    StepStatus status() const;

private:
    static DesignResult compute(const Input& input, const Progress& progress);

    ComputedStep<Input, DesignResult> step_;
    int tuneId_ = 0;
    Result lastComputed_;
    Result result_;
    bool wasScored_ = false;
};

} // namespace evenseat
