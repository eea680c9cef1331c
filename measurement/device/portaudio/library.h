#pragma once

#include "measurement/device/audio_device.h"

#include <portaudio.h>

#include <functional>

namespace evenseat::portaudio {

/// Runs a call that sets up or takes down something. PortAudio needs these one at a time, and ALSA
/// and JACK print their failed probes meanwhile, so standard error is shut for that long.
PaError quietly(const std::function<PaError()>& call);

/// Throws an Error of `failure`, PortAudio's reason and `remedy`, if `code` is an error.
void check(PaError code, const std::string& failure, const std::string& remedy);

/// Keeps PortAudio running. It looks for devices only when the first of these is made.
class Library {
public:
    Library();
    ~Library();
    Library(const Library&) = delete;
    Library& operator=(const Library&) = delete;

    /// In the order of PortAudio's indices.
    std::vector<DeviceInfo> devices() const;
};

} // namespace evenseat::portaudio
