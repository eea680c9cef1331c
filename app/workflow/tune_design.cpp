#include "app/workflow/tune_design.h"

namespace evenseat {

bool TuneDesign::Input::operator==(const Input& other) const {
    return revision == other.revision ||
           (tune.settings == other.tune.settings && tune.filters == other.tune.filters);
}

TuneDesign::TuneDesign(const std::function<void()>& changed) : step_(compute, changed) {}

void TuneDesign::follow(const Input& input, const std::vector<Result>& scored, Pace pace) {
    const Tune& tune = input.tune;
    if (std::exchange(tuneId_, tune.label.id) != tune.label.id)
        clear();
    const auto fits = [&](const Result& result) {
        return result && result->filters == tune.filters && result->settings == tune.settings;
    };
    if (const auto same = std::ranges::find_if(scored, fits);
        same != scored.end() && !fits(result_))
        result_ = *same;
    wasScored_ = fits(result_);
    step_.want(input.bass && !wasScored_ ? std::optional(input) : std::nullopt, pace);

    const bool isNew = std::exchange(lastComputed_, step_.result()) != step_.result();
    if (!wasScored_ && (isNew || step_.isSettled()))
        result_ = step_.result();
}

void TuneDesign::clear() {
    step_.clear();
    lastComputed_ = result_ = nullptr;
    wasScored_ = false;
}

StepStatus TuneDesign::status() const {
    return wasScored_ ? StepStatus{StepStatus::State::Current} : step_.status();
}

DesignResult TuneDesign::compute(const Input& input, const Progress& progress) {
    JobLane::giveWayToWindow();
    return designProject({input.measurement, input.tune.settings, input.tune.filters}, *input.bass,
                         progress);
}

} // namespace evenseat
