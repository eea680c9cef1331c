#pragma once

#include "app/gui/measure/stage.h"

class QCheckBox;
class QFormLayout;
class QPushButton;

namespace evenseat {

class ChannelList;
class ToneLabel;

/// What plays, what records, and how the two are timed.
class DevicesStage : public Stage {
    Q_OBJECT

public:
    explicit DevicesStage(Workspace& workspace);
    StepSummary summary() const override;

private:
    void addDevices();
    void addBoard();
    void addMicrophones();
    void addTiming();
    void showDevices();
    void showMicrophones();
    void showTiming();
    void editBoard();

    QFormLayout* form_;
    QComboBox* output_ = nullptr;
    QComboBox* input_ = nullptr;
    QComboBox* rate_ = nullptr;
    QCheckBox* throughBoard_ = nullptr;
    QComboBox* port_ = nullptr;
    ChannelList* inputs_ = nullptr;
    QComboBox* calibrated_ = nullptr;
    QPushButton* clearCalibration_ = nullptr;
    QComboBox* timing_ = nullptr;
    QSpinBox* loopbackOutput_ = nullptr;
    QSpinBox* loopbackInput_ = nullptr;
    ToneLabel* timingHint_ = nullptr;
};

} // namespace evenseat
