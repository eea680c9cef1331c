#pragma once

#include "app/gui/widgets/form_card.h"
#include "app/gui/widgets/tone.h"
#include "measurement/take_report.h"

namespace evenseat {

class Callout;
class MeasureControl;
class SnrBars;
class ToneLabel;

Tone toneOf(Verdict verdict);

/// What became of the take that was last made or chosen. Hidden while that has no verdict.
class VerdictCard : public FormCard {
    Q_OBJECT

public:
    explicit VerdictCard(const MeasureControl& measuring);

    void refresh();

private:
    const MeasureControl& measuring_;
    Callout* verdict_;
    SnrBars* snr_;
    ToneLabel* figures_;
};

} // namespace evenseat
