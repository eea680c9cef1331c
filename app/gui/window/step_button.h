#pragma once

#include "app/gui/widgets/tone.h"

#include <QAbstractButton>

namespace evenseat {

/// How a step stands, in a few words.
struct StepSummary {
    QString text;
    Tone tone = Tone::Quiet; ///< good once the step is done
};

/// A step's tab: its number, its title and how it stands.
class StepButton : public QAbstractButton {
public:
    StepButton(int number, const QString& title);

    void setSummary(const StepSummary& summary);
    QSize sizeHint() const override;

protected:
    void paintEvent(QPaintEvent* event) override;

private:
    int number_;
    StepSummary summary_;
};

} // namespace evenseat
