#pragma once

#include "dsp_target/engine/engine.h"
#include "dsp_target/protocol/platform.h"

#include <QString>

#include <memory>
#include <optional>

namespace evenseat::board {

/// Each is a device's whole name, or a part that only one name contains. ALSA's card number in
/// a whole name may be out of date.
struct CardNames {
    QString playback;
    std::optional<QString> capture; ///< by default the same device
};

/// Keeps an engine playing on a sound card that may go away and come back.
class Audio {
public:
    virtual ~Audio() = default;

    /// The number of outputs that the engine should have.
    virtual int outputs() const = 0;

    /// The engine must outlive this object.
    virtual void start(dsp::Engine& engine) = 0;
    /// Detects a stalled card and reopens it. Call it several times a second on the control thread.
    virtual void poll() = 0;
    virtual dsp::AudioState state() const noexcept = 0;
    /// While held, the outputs are silent and the engine is not in use.
    virtual void setHeld(bool held) noexcept = 0;
};

/// Looks for the card. Unless `wait` is set, not finding or starting it throws an Error.
/// `outputs` is by default all that the card has.
std::unique_ptr<Audio> openAudio(const CardNames& names, std::optional<int> outputs, bool wait);

} // namespace evenseat::board
