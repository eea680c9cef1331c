#include "app/workflow/verify_control.h"

#include "app/workflow/session.h"

namespace evenseat {

VerifyControl::VerifyControl(Session& session) : session_(session) {
    connect(&lane_, &JobLane::changed, this, &VerifyControl::changed);
    connect(&lane_, &JobLane::failed, this, [this](const QString& error) { error_ = error; });
    connect(&session, &Session::statusChanged, this, &VerifyControl::dropOutdated);
    connect(&session, &Session::designChanged, this, &VerifyControl::dropOutdated);
    connect(&session, &Session::statusChanged, this, &VerifyControl::followStored);
    connect(&session, &Session::historyChanged, this, &VerifyControl::followStored);
}

void VerifyControl::start(const VerifySetup& setup) {
    const Project project = session_.project();
    filters_ = project.filters;
    error_.clear();
    const Measurement before =
        result_ && fedInputs_ == setup.fedInputs ? result_->heard : Measurement();
    lane_.start([=](const Progress& progress) { return verify(project, setup, progress, before); },
                [this, project, setup](VerifyResult result) {
                    // If an earlier take that is kept played here, the label stays.
                    if (result_ && fedInputs_ == setup.fedInputs &&
                        result.heard.cabin.positions.size() >
                            setup.plan.takes.at(setup.takeIndex).microphones.size())
                        result.playedOnComputer |= result_->playedOnComputer;
                    result_ = std::move(result);
                    fedInputs_ = setup.fedInputs;
                    session_.storeVerification(toStored(*result_, project, setup));
                });
}

void VerifyControl::stop() {
    lane_.cancel();
    emit stopped();
}

void VerifyControl::followStored() {
    const auto latest = latestVerification(session_.project());
    const bool stale = latest && evenseat::isStale(*latest, session_.project());
    if (latest == stored_ && stale == stale_)
        return;
    stored_ = latest;
    stale_ = stale;
    emit resultChanged();
    emit changed();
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
