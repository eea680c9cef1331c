#include "app/workflow/push_all_control.h"

#include "app/project/tunes.h"
#include "app/workflow/push_concerns.h"
#include "app/workflow/workspace.h"

namespace evenseat {

PushAllControl::PushAllControl(Workspace& workspace) : workspace_(workspace) {
    const Session* session = &workspace.session;
    // Queued, so that no question is asked from inside the session's own signals.
    connect(session, &Session::statusChanged, this, &PushAllControl::follow, Qt::QueuedConnection);
    connect(session, &Session::edited, this, &PushAllControl::cancel);
}

PushAllControl::Holding PushAllControl::holding(const TuneState& tune) const {
    const std::optional<BoardState>& state = workspace_.board.state();
    if (!state || !tune.label.preset || !tune.design)
        return Holding::Unknown;
    const int preset = *tune.label.preset;
    if (state->status.presets.at(preset).empty())
        return Holding::Empty;
    if (!workspace_.board.stores(tune.design->filters, preset))
        return Holding::Other;
    return state->status.activePreset == preset ? Holding::Playing : Holding::Stored;
}

Readiness PushAllControl::readiness() const {
    const Readiness measured = Readiness::toUseMeasurement(workspace_.session);
    return measured ? Readiness::toAskBoard(workspace_) : measured;
}

void PushAllControl::request() {
    waiting_ = true;
    error_.clear();
    workspace_.session.resume();
    emit changed();
    follow();
}

void PushAllControl::cancel() {
    finish({});
}

void PushAllControl::finish(const QString& error) {
    const bool wasWaiting = std::exchange(waiting_, false);
    if (std::exchange(error_, error) != error || wasWaiting)
        emit changed();
}

void PushAllControl::follow() {
    if (!waiting_)
        return;
    for (const TuneState& tune : workspace_.session.tunes()) {
        if (tune.status.state == StepStatus::State::Working)
            return;
        if (tune.status.state == StepStatus::State::Cancelled)
            return cancel();
        if (!tune.design)
            return finish(tr("Nothing was sent: “%1” could not be designed. %2")
                              .arg(tuneName(tune.label), tune.status.error));
    }
    if (const Readiness ready = readiness(); !ready)
        return finish(tr("Nothing was sent. %1").arg(ready.whyNot()));
    try {
        const Offer offer = makeOffer();
        finish({});
        emit offered(offer);
    } catch (const Error& error) {
        finish(QString::fromUtf8(error.what()));
    }
}

PushAllControl::Offer PushAllControl::makeOffer() const {
    const Session& session = workspace_.session;
    const BoardState& board = workspace_.board.state().value();
    Offer offer{presetsOf(session.project(), session.path()), {}};
    QStringList concerns{lostCrossoversWarning(offer.presets, board.info, board.status)};
    offer.removesCrossovers = !concerns.front().isEmpty();
    for (const TuneState& tune : session.tunes())
        if (const QString own = PushConcerns::ofTune(withTune(session.project(), tune.label.id),
                                                     tune.design->assessment);
            !own.isEmpty())
            concerns << tr("%1: %2").arg(tuneName(tune.label), own);
    concerns << unfinishedMeasurementWarning(session.project());
    concerns.removeAll(QString());
    offer.concerns = concerns.join("\n\n");
    return offer;
}

void PushAllControl::accept(const Offer& offer) {
    if (const Readiness ready = readiness(); !ready)
        return finish(tr("Nothing was sent. %1").arg(ready.whyNot()));
    workspace_.board.pushAll(offer.presets, offer.removesCrossovers
                                                ? dsp::CrossoverRemoval::Allowed
                                                : dsp::CrossoverRemoval::Refused);
}

} // namespace evenseat
