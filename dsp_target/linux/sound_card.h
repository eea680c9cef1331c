#pragma once

#include "dsp_target/engine/engine.h"
#include "dsp_target/protocol/platform.h"

#include <QString>

#include <atomic>

namespace evenseat::board {

/// Runs an engine between the inputs and outputs of one PortAudio device.
class SoundCard {
public:
    /// Takes the device of this name, or else the only one whose name contains it.
    explicit SoundCard(const QString& name);

    /// As many as the device has and an engine can use.
    int inputs() const { return inputs_; }
    int outputs() const { return outputs_; }

    /// At the engine's rate, with its number of outputs. It must outlive this object.
    void start(dsp::Engine& engine);
    dsp::AudioState state() const noexcept;

private:
    /// Keeps PortAudio initialized. Its end also closes the stream.
    struct Library {
        Library();
        Library(const Library&) = delete;
        ~Library();
    };

    int device_ = 0;
    int inputs_ = 0;
    int outputs_ = 0;
    dsp::Engine* engine_ = nullptr;
    void* stream_ = nullptr;
    std::atomic<std::uint32_t> dropouts_ = 0;
    Library library_; // last, so that the callback has ended before the rest goes
};

} // namespace evenseat::board
