#pragma once

#include "dsp_target/engine/engine.h"
#include "dsp_target/protocol/platform.h"

#include <QString>

#include <atomic>
#include <optional>

namespace evenseat::board {

/// Each is a device's whole name, or a part that only one name contains.
struct CardNames {
    QString playback;
    std::optional<QString> capture; ///< by default the same device
};

/// Runs an engine between the inputs and outputs of PortAudio devices.
class SoundCard {
public:
    explicit SoundCard(const CardNames& names);

    /// As many as the device has and an engine can use.
    int inputs() const { return inputs_; }
    int outputs() const { return outputs_; }

    /// At the engine's rate, with its number of outputs. It must outlive this object.
    /// The sound fades in.
    void start(dsp::Engine& engine);
    dsp::AudioState state() const noexcept;
    /// While held, the outputs are silent and the engine is left alone.
    void setHeld(bool held) noexcept;
    /// Keeps rising for as long as the device works.
    std::uint32_t blocks() const noexcept { return blocks_; }

private:
    /// Keeps PortAudio initialized. Its end also closes the stream.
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
    dsp::Engine* engine_ = nullptr;
    void* stream_ = nullptr;
    int fadedFrames_ = 0;
    std::atomic<bool> held_ = false;
    std::atomic<bool> processing_ = false;
    std::atomic<std::uint32_t> blocks_ = 0;
    std::atomic<std::uint32_t> dropouts_ = 0;
    Library library_; // last, so that the callback has ended before the rest goes
};

} // namespace evenseat::board
