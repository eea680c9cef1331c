#include "app/workflow/design_chain.h"

#include "app/project/tunes.h"
#include "core/design/design.h"

namespace evenseat {

namespace {

DesignSettings analysisPart(const DesignSettings& settings) {
    DesignSettings part;
    for (const Setting& setting : designSettings())
        if (setting.affectsAnalysis)
            setting.copy(settings, part);
    part.parametric.mayInvert = settings.parametric.mayInvert; // the notes say what it will do
    part.range = settings.range;                               // a whole car gives its own advice
    part.picksHz.clear();                                      // they have a step of their own
    // An analysis asks only whether a seat counts at all.
    std::erase_if(part.seatWeights, [](const auto& seat) { return seat.second > 0; });
    return part;
}

template <typename Input>
std::optional<Input> onlyIf(bool available, Input input) {
    return available ? std::optional(std::move(input)) : std::nullopt;
}

} // namespace

DesignChain::DesignChain(const std::function<void()>& changed)
    : bass_(computeBass, changed), analysis_(computeAnalysis, changed),
      picks_(computePicks, changed), unpicked_(computeUnpicked, changed),
      effects_(computeEffects, changed) {
    for (int index = 0; index < maxTunes; ++index)
        designs_.emplace_back(changed);
}

void DesignChain::follow(const Project& project, std::uint64_t revision, Pace pace) {
    if (std::exchange(measurement_, project.measurement) != project.measurement) {
        bass_.clear();
        analysis_.clear();
        std::ranges::for_each(designs_, &TuneDesign::clear);
        unpicked_.clear();
        effects_.clear();
    }
    bass_.want(onlyIf(bool(measurement_), measurement_), pace);
    analysis_.want(onlyIf(bass_.isCurrent(), AnalysisInput{measurement_, bass_.result(),
                                                           analysisPart(project.settings)}),
                   pace);

    if (std::exchange(pickedFrom_, analysis_.result()) != analysis_.result())
        picks_.clear();
    picks_.want(onlyIf(analysis_.isCurrent(), PicksInput{pickedFrom_, project.settings.picksHz}),
                pace);

    followTunes(project, revision, pace);
    const TuneDesign::Result& designed = tunes_[current_].design;

    // The design without picks comes last, never during a drag, and is kept while only picks
    // change.
    const bool comparesPicks = designed && bass_.isCurrent() && picksTakeEffect(project.settings) &&
                               pace != Pace::LetFinish;
    unpicked_.want(onlyIf(comparesPicks, AnalysisInput{measurement_, bass_.result(),
                                                       withoutPicks(project.settings)}),
                   pace);
    effects_.want(
        onlyIf(unpicked_.isCurrent(), EffectsInput{bass_.result(), designed, unpicked_.result()}),
        pace);
}

void DesignChain::followTunes(const Project& project, std::uint64_t revision, Pace pace) {
    using enum StepStatus::State;
    const std::vector<Tune> tunes = project.tunes();
    std::vector<TuneDesign::Result> scored;
    std::ranges::transform(designs_, std::back_inserter(scored), &TuneDesign::result);
    const auto followTune = [&](std::size_t index, bool hasTurn) {
        TuneDesign& own = designs_.at(index);
        own.follow({measurement_, hasTurn ? bass_.result() : nullptr, tunes[index], revision},
                   scored, pace);
        const StepStatus status = own.status();
        tunes_[index] = {tunes[index].label, status,
                         status.state == Current ? own.result() : nullptr};
        return status.state == Current || status.state == Failed;
    };

    tunes_.resize(tunes.size());
    for (std::size_t index = 0; index < tunes.size(); ++index)
        if (tunes[index].label.id == project.tune.id)
            current_ = index;
    // The design needs no analysis, and only waits so that the analysis shows first.
    bool isFree = followTune(current_, analysis_.isSettled()) && pace != Pace::LetFinish;
    tunes_[current_].status = designStatus();
    for (std::size_t index = 0; index < designs_.size(); ++index) {
        if (index >= tunes.size()) {
            designs_[index].clear();
        } else if (index != current_) {
            isFree = followTune(index, isFree) && isFree;
            if (StepStatus& status = tunes_[index].status;
                status.state == Waiting && measurement_ && bass_.status().state != Failed)
                status.state = pace == Pace::Paused ? Cancelled : Working;
        }
    }
}

const BassResponses* DesignChain::bassOf(const Project& project) const {
    return measurement_ == project.measurement && bass_.isCurrent() ? bass_.result().get()
                                                                    : nullptr;
}

ChainResults DesignChain::results() const {
    return {analysis_.result(), picks_.result(), designs_[current_].result(),
            effects_.isCurrent() ? effects_.result() : nullptr};
}

StepStatus DesignChain::analysisStatus() const {
    if (!bass_.isCurrent())
        return bass_.status();
    return analysis_.isCurrent() ? picks_.status() : analysis_.status();
}

StepStatus DesignChain::designStatus() const {
    using enum StepStatus::State;
    const StepStatus own = designs_[current_].status();
    const StepStatus::State earlier = analysisStatus().state;
    if (own.state == Waiting && (earlier == Working || earlier == Cancelled))
        return {.state = earlier};
    return own;
}

BassResponses DesignChain::computeBass(const MeasurementInput& input, const Progress& progress) {
    return prepareBass(*input, progress);
}

AnalysisResult DesignChain::computeAnalysis(const AnalysisInput& input, const Progress& progress) {
    const DesignSettings& settings = input.settings;
    validate(settings);
    return {Analysis(*input.bass, settings, progress.part(0, 0.8)),
            assessUnequalized(*input.bass, settings, input.measurement.get()).designed};
}

PickAnalysis DesignChain::computePicks(const PicksInput& input, const Progress&) {
    return input.analysis->analysis.withPicks(input.picksHz);
}

Design DesignChain::computeUnpicked(const AnalysisInput& input, const Progress& progress) {
    return design(*input.measurement, *input.bass, input.settings, progress);
}

PickEffects DesignChain::computeEffects(const EffectsInput& input, const Progress&) {
    return pickEffectsOf(*input.bass, input.picked->settings, input.picked->filters,
                         input.unpicked->filters);
}

} // namespace evenseat
