#include "app/gui/results/responses_card.h"

#include "app/gui/results/wording.h"
#include "app/workflow/session.h"
#include "plots/response_plot.h"

namespace evenseat {

ResponsesCard::ResponsesCard(Session& session, QWidget* parent)
    : ResponsesCard(session, new ResponsePlot, parent) {}

ResponsesCard::ResponsesCard(Session& session, ResponsePlot* plot, QWidget* parent)
    : Card(tr("What each seat hears"),
           tr("Bold curves are predicted with the filters, and faint ones were measured without."),
           plot, parent),
      session_(session), plot_(plot) {
    plot_->setObjectName("responsePlot");
    connect(&session, &Session::analysisChanged, this, &ResponsesCard::showCurves);
    connect(&session, &Session::designChanged, this, &ResponsesCard::showCurves);
    connect(&session, &Session::statusChanged, this, &ResponsesCard::showStatus);
    const auto showPicks = [this] { plot_->setPicks(session_.settings().picksHz); };
    connect(&session, &Session::settingsChanged, this, showPicks);
    showPicks();
    showCurves();
}

void ResponsesCard::showCurves() {
    const Measurement* measurement = session_.measurement();
    if (const DesignResult* design = session_.design(); measurement && design)
        plot_->showBeforeAndAfter(design->prediction, measurement->cabin, design->settings.band);
    else if (const Prediction* before = session_.unequalized(); measurement && before)
        plot_->showBefore(*before, measurement->cabin, session_.settings().band);
    else
        plot_->setCurves({});
    showStatus();
}

void ResponsesCard::showStatus() {
    plot_->setPlaceholder(Wording::noAnalysis(session_));
    const DesignResult* design = session_.design();
    if (plot_->curves().empty())
        setCaption({});
    else if (!design)
        setCaption(tr("Without filters. %1").arg(Wording::noDesign(session_)));
    else if (session_.designStatus().state != StepStatus::State::Current)
        setCaption(tr("With the earlier filters. %1").arg(Wording::noDesign(session_)));
    else
        setCaption(tr("Deviation %1 before, %2 predicted")
                       .arg(Wording::db(design->prediction.before.deviationDb, 2),
                            Wording::db(design->prediction.after.deviationDb, 2)));
}

} // namespace evenseat
