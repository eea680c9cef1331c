#pragma once

#include "app/gui/widgets/form_card.h"
#include "app/workflow/push_all_control.h"

class QPushButton;

namespace evenseat {

class Callout;
class FigureTable;

/// Which tune goes to which preset, and the button that pushes them all. Hidden with one tune.
class TunesCard : public FormCard {
    Q_OBJECT

public:
    TunesCard(Workspace& workspace, QWidget* parent);

private:
    void showTunes();
    QString standingOf(const TuneState& tune) const;
    void confirm(const PushAllControl::Offer& offer);

    Workspace& workspace_;
    FigureTable* table_;
    QPushButton* pushAll_;
    Callout* error_;
};

} // namespace evenseat
