#include "measurement/device/devices.h"

namespace evenseat {

DeviceInfo simulatedDeviceInfo() {
    return {"Simulated cabin", "Simulated", 12, 4, 3000, true};
}

} // namespace evenseat
