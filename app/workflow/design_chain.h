#pragma once

#include "app/project/project.h"
#include "app/workflow/computed_step.h"
#include "app/workflow/session.h"
#include "app/workflow/tune_design.h"

#include <deque>

namespace evenseat {

struct AnalysisResult {
    Analysis analysis;
    Prediction unequalized;
};

struct ChainResults {
    std::shared_ptr<const AnalysisResult> analysis;
    std::shared_ptr<const PickAnalysis> picks;
    std::shared_ptr<const DesignResult> design;
    std::shared_ptr<const PickEffects> pickEffects;
};

/// Measurement -> bass -> analysis -> picks and design, each redone only if its own input differs.
class DesignChain {
public:
    /// `changed` must call follow() again.
    explicit DesignChain(const std::function<void()>& changed);

    /// The current tune comes first, and then the others, one at a time.
    void follow(const Project& project, std::uint64_t revision, Pace pace);

    /// Null until the project's measurement has been prepared.
    const BassResponses* bassOf(const Project& project) const;

    ChainResults results() const;
    StepStatus analysisStatus() const;
    StepStatus designStatus() const;
    const std::vector<TuneState>& tunes() const { return tunes_; }

private:
    using MeasurementInput = std::shared_ptr<const Measurement>;
    struct AnalysisInput {
        std::shared_ptr<const Measurement> measurement;
        std::shared_ptr<const BassResponses> bass;
        DesignSettings settings;
        bool operator==(const AnalysisInput&) const = default;
    };
    struct PicksInput {
        std::shared_ptr<const AnalysisResult> analysis;
        std::vector<double> picksHz;
        bool operator==(const PicksInput&) const = default;
    };
    struct EffectsInput {
        std::shared_ptr<const BassResponses> bass;
        std::shared_ptr<const DesignResult> picked;
        std::shared_ptr<const Design> unpicked;
        bool operator==(const EffectsInput&) const = default;
    };

    void followTunes(const Project& project, std::uint64_t revision, Pace pace);

    static BassResponses computeBass(const MeasurementInput& input, const Progress& progress);
    static AnalysisResult computeAnalysis(const AnalysisInput& input, const Progress& progress);
    static PickAnalysis computePicks(const PicksInput& input, const Progress& progress);
    static Design computeUnpicked(const AnalysisInput& input, const Progress& progress);
    static PickEffects computeEffects(const EffectsInput& input, const Progress& progress);

    MeasurementInput measurement_;
    ComputedStep<MeasurementInput, BassResponses> bass_;
    ComputedStep<AnalysisInput, AnalysisResult> analysis_;
    ComputedStep<PicksInput, PickAnalysis> picks_;
    std::deque<TuneDesign> designs_; ///< in the order of the project's tunes, and some to spare
    std::size_t current_ = 0;
    std::vector<TuneState> tunes_;
    ComputedStep<AnalysisInput, Design> unpicked_;
    ComputedStep<EffectsInput, PickEffects> effects_;
    std::shared_ptr<const AnalysisResult> pickedFrom_;
};

} // namespace evenseat
