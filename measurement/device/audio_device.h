#pragma once

#include "core/model/measurement.h"

#include <cstddef>
#include <functional>
#include <optional>
#include <string>
#include <vector>

namespace evenseat {

struct DeviceInfo {
    std::string name;    ///< what openDevice() takes; unique among the devices
    std::string hostApi; ///< such as "ALSA", or "Simulated"
    int inputs = 0;
    int outputs = 0;
    double defaultRateHz = 0;
    bool simulated = false;
};

/// One output's turn to sound. Outputs and inputs count from 1.
struct Clip {
    int output = 0;
    std::size_t startFrame = 0;
    Samples samples;
};

/// All that one stream plays. Outputs are silent outside their clips.
struct Playback {
    double rateHz = 0;
    std::size_t frames = 0;
    std::vector<Clip> clips;
};

/// What the microphones heard during a Playback: as many frames, late by an unknown latency.
struct Take {
    std::vector<int> inputs;
    std::vector<Samples> recordings;   ///< one for each of `inputs`
    std::vector<std::string> dropouts; ///< the kinds that the device reported: "input overflow"
};

struct StreamState {
    double fractionDone = 0;
    std::vector<float> inputPeaks = {};     ///< of each recorded input, since the last report
    std::vector<std::string> dropouts = {}; ///< so far
};

/// Called often, on the thread that started the stream. If it throws, the sound stops at once.
using StreamWatcher = std::function<void(const StreamState&)>;

/// Outputs that lead to speakers and inputs that come from microphones.
class AudioDevice {
public:
    virtual ~AudioDevice() = default;

    virtual DeviceInfo info() const = 0;

    /// The speakers and positions behind the outputs and inputs, if the device knows them.
    virtual std::optional<Cabin> cabin() const { return std::nullopt; }

    /// Runs one stream to its end. The channels must be among those of info().
    virtual Take playAndRecord(const Playback& playback, const std::vector<int>& inputs,
                               const StreamWatcher& watcher) = 0;
};

} // namespace evenseat
