#pragma once

#include "core/model/measurement.h"

#include <atomic>
#include <cstddef>
#include <functional>
#include <memory>
#include <optional>
#include <span>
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

/// Samples that one output plays from `startFrame` on. Outputs and inputs count from 1.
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
    /// If set, the outputs ramp smoothly to this gain, which any thread may change while they play.
    /// A simulated device then runs in real time.
    std::shared_ptr<const std::atomic<float>> liveGain = {};
    /// If not 0, each clip goes on to the stream's end, repeating this many of its last samples.
    std::size_t loopFrames = 0;

    std::size_t endOf(const Clip& clip) const noexcept {
        return loopFrames > 0 ? frames : clip.startFrame + clip.samples.size();
    }

    /// What a clip plays at a frame from its start up to endOf() it.
    float sampleOf(const Clip& clip, std::size_t frame) const noexcept {
        const std::size_t index = frame - clip.startFrame;
        const std::size_t size = clip.samples.size();
        return clip.samples[index < size ? index : size - loopFrames + (index - size) % loopFrames];
    }
};

/// The recordings made during a Playback: as long as it, and delayed by an unknown latency.
struct Take {
    std::vector<int> inputs;
    std::vector<Samples> recordings;   ///< one for each of `inputs`
    std::vector<std::string> dropouts; ///< the kinds that the device reported: "input overflow"
};

struct StreamState {
    double fractionDone = 0;
    std::vector<float> inputPeaks = {};     ///< of each recorded input, since the last report
    std::vector<std::string> dropouts = {}; ///< so far
    /// How many frames of the Playback have gone to the device. They are heard after its latency.
    std::size_t framesPlayed = 0;
    std::size_t framesRecorded = 0;
    std::vector<float> inputRms = {}; ///< like `inputPeaks`; both are 0 if no frames came
    /// What each input has recorded since the last report. Valid only while the watcher runs.
    std::vector<std::span<const float>> newSamples = {};
    double inputRateHz = 0;       ///< of those samples; a microphone may lack the Playback's rate
    std::size_t dropoutCount = 0; ///< how many buffers have had a dropout so far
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

    /// The supported sample rates, in ascending order. Probing is silent, but can take a second.
    virtual std::vector<double> ratesHz() const { return {info().defaultRateHz}; }

    /// Says where the microphone stands from now on. Only a simulated one needs to be told.
    virtual void placeMicrophone(const Position& /*position*/) {}

    /// From any thread: fades out the stream that is running, whose playAndRecord() then throws
    /// Cancelled. Later streams play as usual.
    virtual void stop() {}

    /// Runs one stream to its end. Its outputs and inputs must be among those of info(). With no
    /// `inputs` it only plays, and with no clips it only records.
    virtual Take playAndRecord(const Playback& playback, const std::vector<int>& inputs,
                               const StreamWatcher& watcher) = 0;
};

} // namespace evenseat
