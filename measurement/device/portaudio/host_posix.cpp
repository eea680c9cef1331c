#include "measurement/device/portaudio/host.h"

namespace evenseat::portaudio {

std::vector<HostMode> modesToTry(PaDeviceIndex /*device*/) {
    return {HostMode{}};
}

std::shared_ptr<void> prepareThread() {
    return {};
}

} // namespace evenseat::portaudio
