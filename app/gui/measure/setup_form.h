#pragma once

#include "measurement/device/audio_device.h"
#include "measurement/measure_settings.h"

#include <QWidget>

class QComboBox;
class QSpinBox;

namespace evenseat {

class ChannelList;
class MeasureControl;

/// What to measure with: device, channels and level.
class SetupForm : public QWidget {
    Q_OBJECT

public:
    explicit SetupForm(MeasureControl& measuring);

    const DeviceInfo& device() const { return chosen_; }
    MeasureSettings settings() const;

signals:
    void changed();

private:
    void showDevices();
    void choose(int index);

    MeasureControl& measuring_;
    DeviceInfo chosen_;
    bool chosenByUser_ = false;
    QComboBox* device_;
    ChannelList* outputs_;
    ChannelList* inputs_;
    QSpinBox* level_;
    QSpinBox* periods_;
};

} // namespace evenseat
