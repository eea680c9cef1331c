#include "app/workflow/verify_control.h"

#include "app/workflow/session.h"

namespace evenseat {

VerifyControl::VerifyControl(Session& session) : session_(session) {
    connect(&lane_, &JobLane::changed, this, &VerifyControl::changed);
    connect(&lane_, &JobLane::failed, this, [this](const QString& error) { error_ = error; });
    connect(&session, &Session::statusChanged, this, &VerifyControl::dropOutdated);
    connect(&session, &Session::designChanged, this, &VerifyControl::dropOutdated);
}

void VerifyControl::start(const VerifySetup& setup) {
    const Project project = session_.project();
    filters_ = project.filters;
    error_.clear();
    const Measurement before =
        result_ && fedInputs_ == setup.fedInputs ? result_->heard : Measurement();
    lane_.start([=](const Progress& progress) { return verify(project, setup, progress, before); },
                [this, fedInputs = setup.fedInputs](VerifyResult result) {
                    result_ = std::move(result);
                    fedInputs_ = fedInputs;
                    emit resultChanged();
                });
}

void VerifyControl::dropOutdated() {
    const Filters* current = session_.currentFilters();
    if (!filters_ || (current && *current == *filters_))
        return;
    filters_.reset();
    result_.reset();
    error_.clear();
    lane_.cancel();
    emit resultChanged();
    emit changed();
}

} // namespace evenseat
