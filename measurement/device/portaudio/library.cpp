#include "measurement/device/portaudio/library.h"

#include "core/base/error.h"

#include <mutex>

#ifdef __linux__
#include <fcntl.h>
#include <unistd.h>
#endif

namespace evenseat::portaudio {
namespace {

const char* const restartRemedy = "Check that the system's sound works, then try again.";

#ifdef __linux__
class HiddenStandardError {
public:
    HiddenStandardError() {
        const int nowhere = open("/dev/null", O_WRONLY | O_CLOEXEC);
        if (saved_ >= 0 && nowhere >= 0)
            dup2(nowhere, STDERR_FILENO);
        close(nowhere);
    }
    ~HiddenStandardError() {
        dup2(saved_, STDERR_FILENO);
        close(saved_);
    }
    HiddenStandardError(const HiddenStandardError&) = delete;
    HiddenStandardError& operator=(const HiddenStandardError&) = delete;

private:
    int saved_ = fcntl(STDERR_FILENO, F_DUPFD_CLOEXEC, 0);
};
#else
struct HiddenStandardError {};
#endif

} // namespace

PaError lockedQuietCall(const std::function<PaError()>& call) {
    static std::mutex mutex;
    const std::lock_guard lock(mutex);
    [[maybe_unused]] const HiddenStandardError hidden;
    return call();
}

void check(PaError code, const std::string& failure, const std::string& remedy) {
    if (code >= 0)
        return;
    const char* hostReason = Pa_GetLastHostErrorInfo()->errorText;
    const bool hasHostReason = code == paUnanticipatedHostError && hostReason && *hostReason;
    throw Error(failure + " (" + (hasHostReason ? hostReason : Pa_GetErrorText(code)) + ").",
                remedy);
}

Library::Library() {
    check(lockedQuietCall(Pa_Initialize), "The audio system did not start", restartRemedy);
}

Library::~Library() {
    // This fails only if Pa_Initialize() did.
    lockedQuietCall(Pa_Terminate);
}

std::vector<ListedDevice> Library::devices() const {
    const PaDeviceIndex count = Pa_GetDeviceCount();
    check(count, "The audio devices could not be listed", restartRemedy);
    std::vector<DeviceInfo> found;
    for (PaDeviceIndex index = 0; index < count; ++index) {
        const PaDeviceInfo& device = *Pa_GetDeviceInfo(index);
        found.push_back({.name = device.name,
                         .hostApi = Pa_GetHostApiInfo(device.hostApi)->name,
                         .inputs = device.maxInputChannels,
                         .outputs = device.maxOutputChannels,
                         .defaultRateHz = device.defaultSampleRate});
    }
    return listEachOnce(found);
}

} // namespace evenseat::portaudio
