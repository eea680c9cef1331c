#pragma once

#include "app/gui/measure/stage.h"

class QLabel;
class QProgressBar;
class QPushButton;
class QTreeWidget;

namespace evenseat {

class CabinView;
class Callout;
class LevelMeters;

/// Take by take: where the microphone goes, how each take stands, and the way to make it.
class TakesStage : public Stage {
    Q_OBJECT

public:
    explicit TakesStage(Workspace& workspace);
    StepSummary summary() const override;

private:
    void showTakes();
    void showCabin();
    void showActivity();
    void showMeters();
    StepSummary standing(std::size_t take) const;
    QString instruction() const;

    Callout* instruction_;
    CabinView* cabin_;
    QTreeWidget* list_;
    LevelMeters* meters_;
    QProgressBar* progress_;
    QLabel* playing_;
    QPushButton* start_;
    QPushButton* saveSignal_;
    QPushButton* loadRecording_;
};

} // namespace evenseat
