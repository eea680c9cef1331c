#pragma once

#include "app/gui/results/card.h"

class QCheckBox;

namespace evenseat {

class Session;
class TargetPlot;
struct Prediction;

/// Each seat's response, before and with the session's latest filters.
class ResponsesCard : public Card {
    Q_OBJECT

public:
    enum class Target { Shown, Editable };

    explicit ResponsesCard(Session& session, Target target = Target::Shown,
                           QWidget* parent = nullptr);

private:
    ResponsesCard(Session& session, TargetPlot* plot, QWidget* parent);

    const Prediction* shownPrediction() const; ///< null with no design
    void showCurves();
    void showStatus();

    Session& session_;
    TargetPlot* plot_;
    QCheckBox* checking_;
};

} // namespace evenseat
