#pragma once

#include "app/workflow/job_lane.h"
#include "measurement/device/audio_device.h"
#include "measurement/measure_settings.h"

namespace evenseat {

class Session;

/// Finds audio devices and measures with them, in the background, into a session.
class MeasureControl : public QObject {
    Q_OBJECT

public:
    enum class Activity { Idle, FindingDevices, Measuring };

    explicit MeasureControl(Session& session);

    /// The simulated cabin alone, until findDevices() has run.
    const std::vector<DeviceInfo>& devices() const { return devices_; }
    void findDevices();

    void start(const DeviceInfo& device, const MeasureSettings& settings);
    /// Silences the outputs. The session keeps the measurement that it had.
    void stop();

    Activity activity() const { return lane_.isBusy() ? activity_ : Activity::Idle; }
    bool isMeasuring() const { return activity() == Activity::Measuring; }
    double progress() const { return lane_.progress(); }
    const QString& error() const { return error_; } ///< of the last attempt

signals:
    void devicesChanged();
    void changed(); ///< activity, progress or error

private:
    Session& session_;
    std::vector<DeviceInfo> devices_;
    Activity activity_ = Activity::Idle;
    QString error_;
    JobLane lane_; ///< one for both kinds of work, since probing would disturb a stream
};

} // namespace evenseat
