#pragma once

#include "dsp_target/linux/audio.h"

#include <atomic>

namespace evenseat::board {

/// Runs an engine between the inputs and outputs of PortAudio devices.
class SoundCard {
public:
    explicit SoundCard(const CardNames& names);

    /// The device's counts, limited to what an engine can use.
    int inputs() const { return inputs_; }
    int outputs() const { return outputs_; }

    /// False if the inputs are on another card than the outputs, and nothing keeps the two in step.
    bool hasOneClock() const;

    /// Starts the stream at the engine's rate, and fades in. Outputs that the engine lacks are
    /// silent. The engine must outlive this object.
    void start(dsp::Engine& engine);
    dsp::AudioState state() const noexcept;
    /// While held, the outputs are silent and the callback does not use the engine.
    void setHeld(bool held) noexcept;
    /// Counts callbacks, so it rises for as long as the device works.
    std::uint32_t blocks() const noexcept { return blocks_; }

private:
    /// Keeps PortAudio initialized. Destroying it also closes the stream.
    struct Library {
        Library();
        Library(const Library&) = delete;
        ~Library();
    };

    void process(const float* const* inputs, float* const* outputs, int frames) noexcept;

    int capture_ = 0;
    int playback_ = 0;
    int inputs_ = 0;
    int outputs_ = 0;
    int openedOutputs_ = 0;
    dsp::Engine* engine_ = nullptr;
    void* stream_ = nullptr;
    int fadedFrames_ = 0;
    std::atomic<bool> held_ = false;
    std::atomic<bool> processing_ = false;
    std::atomic<std::uint32_t> blocks_ = 0;
    std::atomic<std::uint32_t> dropouts_ = 0;
    Library library_; // destroyed first, so that the callback ends before its data
};

} // namespace evenseat::board
