#include "app/workflow/design_chain.h"

#include "core/design/full_design.h"

namespace evenseat {

namespace {

DesignSettings analysisPart(const DesignSettings& settings) {
    DesignSettings part{.band = settings.band,
                        .speakers = settings.speakers,
                        .positions = settings.positions,
                        .conditionKind = settings.conditionKind,
                        .seatWeights = settings.seatWeights,
                        .checkPositions = settings.checkPositions,
                        .maxSeatDifferenceDb = settings.maxSeatDifferenceDb};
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
      picks_(computePicks, changed), design_(computeDesign, changed) {}

void DesignChain::follow(const Project& project, std::uint64_t revision, Pace pace) {
    if (std::exchange(measurement_, project.measurement) != project.measurement) {
        bass_.clear();
        analysis_.clear();
        design_.clear();
    }
    bass_.want(onlyIf(bool(measurement_), measurement_), pace);
    analysis_.want(onlyIf(bass_.isCurrent(), AnalysisInput{measurement_, bass_.result(),
                                                           analysisPart(project.settings)}),
                   pace);

    if (std::exchange(pickedFrom_, analysis_.result()) != analysis_.result())
        picks_.clear();
    picks_.want(onlyIf(analysis_.isCurrent(), PicksInput{pickedFrom_, project.settings.picksHz}),
                pace);

    // Stored filters stay usable even where the analysis fails.
    const bool designable = project.filters ? analysis_.isSettled() : analysis_.isCurrent();
    if (!designable && analysis_.isSettled())
        design_.clear();
    design_.want(onlyIf(designable, DesignInput{bass_.result(), project, revision}), pace);
}

ChainResults DesignChain::results() const {
    return {analysis_.result(), picks_.result(), design_.result()};
}

StepStatus DesignChain::analysisStatus() const {
    if (!bass_.isCurrent())
        return bass_.status();
    return analysis_.isCurrent() ? picks_.status() : analysis_.status();
}

StepStatus DesignChain::designStatus() const {
    using enum StepStatus::State;
    const StepStatus own = design_.status();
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

DesignResult DesignChain::computeDesign(const DesignInput& input, const Progress& progress) {
    const DesignSettings& settings = input.project.settings;
    Filters filters = input.project.filters ? *input.project.filters
                                            : design(*input.project.measurement, *input.bass,
                                                     settings, progress.part(0, 0.9));
    progress.report(0.9);
    Assessment assessment = assess(*input.bass, filters, settings, input.project.measurement.get());
    return {settings, std::move(filters), std::move(assessment)};
}

} // namespace evenseat
