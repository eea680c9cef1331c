#pragma once

#include "app/gui/results/card.h"

namespace evenseat {

class ResponsePlot;
class Session;

/// Each seat's response, before and with the session's latest filters.
class ResponsesCard : public Card {
    Q_OBJECT

public:
    explicit ResponsesCard(Session& session, QWidget* parent = nullptr);

private:
    ResponsesCard(Session& session, ResponsePlot* plot, QWidget* parent);

    void showCurves();
    void showStatus();

    Session& session_;
    ResponsePlot* plot_;
};

} // namespace evenseat
