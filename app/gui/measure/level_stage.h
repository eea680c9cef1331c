#pragma once

#include "app/gui/measure/stage.h"

class QLabel;
class QPushButton;

namespace evenseat {

class Callout;
class LevelMeters;

/// Noise on one speaker, with meters. The level rises only by a press of Louder.
class LevelStage : public Stage {
    Q_OBJECT

public:
    explicit LevelStage(Workspace& workspace);
    StepSummary summary() const override;

protected:
    void hideEvent(QHideEvent* event) override;

private:
    void changeLevel(double byDb);
    void showSetup();
    void showActivity();
    void showReading();
    bool isPlaying() const;

    QComboBox* speaker_;
    QPushButton* play_;
    QPushButton* quieter_;
    QPushButton* louder_;
    QLabel* level_;
    LevelMeters* meters_;
    Callout* advice_;
};

} // namespace evenseat
