#include "app/workflow/measure_control.h"

#include "app/workflow/session.h"
#include "measurement/device/devices.h"
#include "measurement/measure.h"

namespace evenseat {

MeasureControl::MeasureControl(Session& session)
    : session_(session), devices_{simulatedDeviceInfo()} {
    connect(&lane_, &JobLane::changed, this, &MeasureControl::changed);
    connect(&lane_, &JobLane::failed, this, [this](const QString& error) { error_ = error; });
}

void MeasureControl::findDevices() {
    if (lane_.isBusy())
        return;
    activity_ = Activity::FindingDevices;
    error_.clear();
    lane_.start([](const Progress&) { return listDevices(); },
                [this](std::vector<DeviceInfo> devices) {
                    devices_ = std::move(devices);
                    emit devicesChanged();
                });
}

void MeasureControl::start(const DeviceInfo& device, const MeasureSettings& settings) {
    activity_ = Activity::Measuring;
    error_.clear();
    lane_.start(
        [name = device.name, settings](const Progress& progress) {
            return measure(*openDevice(name), settings, progress);
        },
        [this](Measurement result) {
            session_.setMeasurement(std::make_shared<const Measurement>(std::move(result)),
                                    tr("Measure"));
        });
}

void MeasureControl::stop() {
    if (isMeasuring())
        lane_.cancel();
}

} // namespace evenseat
