#include "measurement/device/portaudio/host.h"

#include <windows.h>

#include <mmreg.h>
#include <objbase.h>
#include <pa_win_wasapi.h>

namespace evenseat::portaudio {
namespace {

/// The speaker positions of the device's audio channels; 0 if it names none.
DWORD channelMaskOf(PaDeviceIndex device) {
    WAVEFORMATEXTENSIBLE format{};
    PaWasapi_GetDeviceMixFormat(&format, sizeof format, device);
    return format.Format.wFormatTag == WAVE_FORMAT_EXTENSIBLE && format.Format.nChannels > 2
               ? format.dwChannelMask
               : 0;
}

std::shared_ptr<void> wasapiInfo(PaDeviceIndex device, unsigned long flags,
                                 PaWasapiStreamOption option) {
    auto info = std::make_shared<PaWasapiStreamInfo>();
    info->size = sizeof(PaWasapiStreamInfo);
    info->hostApiType = paWASAPI;
    info->version = 1;
    // Windows routes by speaker position, and PortAudio's guess at them may not be the card's.
    info->channelMask = channelMaskOf(device);
    info->flags = flags | (info->channelMask != 0 ? paWinWasapiUseChannelMask : 0);
    info->streamOption = option;
    return info;
}

} // namespace

// Exclusive mode passes Windows' mixer by, and swaps two buffers. A raw stream is mixed, but skips
// most effects. A plain one goes through them all.
std::vector<HostMode> modesToTry(PaDeviceIndex device) {
    if (Pa_GetHostApiInfo(Pa_GetDeviceInfo(device)->hostApi)->type != paWASAPI)
        return {HostMode{}};
    return {{wasapiInfo(device, paWinWasapiExclusive, eStreamOptionNone), 2},
            {wasapiInfo(device, 0, eStreamOptionRaw), 1},
            {wasapiInfo(device, 0, eStreamOptionNone), 1}};
}

// PortAudio starts COM only on the thread that initializes it first, in an apartment that ends with
// that thread. Our threads share its devices, so they all join the multithreaded apartment.
std::shared_ptr<void> prepareThread() {
    if (FAILED(CoInitializeEx(nullptr, COINIT_MULTITHREADED)))
        return {}; // such as the window's thread, where COM runs already
    return {nullptr, [](void*) { CoUninitialize(); }};
}

} // namespace evenseat::portaudio
