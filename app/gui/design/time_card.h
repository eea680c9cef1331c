#pragma once

#include "app/gui/results/card.h"
#include "app/workflow/job_lane.h"
#include "core/score/time_views.h"

class QComboBox;
class QStackedWidget;

namespace evenseat {

class FrequencyPlot;
class Session;

/// One position's impulse, phase, group delay or decay, before and with the latest filters. They
/// are worked out in the background, and only while the card is on screen.
class TimeCard : public Card {
    Q_OBJECT

public:
    enum class View { Impulse, Phase, GroupDelay, Decay };

    explicit TimeCard(Session& session, QWidget* parent = nullptr);

    void setView(View view);

protected:
    void showEvent(QShowEvent* event) override;

private:
    TimeCard(Session& session, QStackedWidget* plots, QWidget* parent);

    FrequencyPlot& plot(View view) const;
    void listPositions();
    void refresh();
    void showViews(const TimeViews& views, int seat, Band band);
    void showNothing(const QString& reason);
    void showCaption();

    Session& session_;
    QStackedWidget* plots_;
    QComboBox* position_;
    std::shared_ptr<const BassResponses> bass_; ///< of the session's measurement, once prepared
    JobLane lane_;
};

} // namespace evenseat
