#pragma once

#include "dsp_target/linux/sound_card.h"

#include <QDeadlineTimer>

namespace evenseat::board {

/// Keeps an engine playing on a sound card that may go away and come back.
class AudioKeeper {
public:
    /// Looks for the card. Unless `wait` is set, not finding or starting it throws an Error.
    /// `outputs` is by default all that the card has.
    AudioKeeper(CardNames names, std::optional<int> outputs, bool wait);
    ~AudioKeeper();

    /// How many the engine should have.
    int outputs() const { return outputs_; }

    /// The engine must outlive this object.
    void start(dsp::Engine& engine);
    /// For the engine's control thread to call several times a second.
    void tend();
    dsp::AudioState state() const noexcept;
    /// See SoundCard::setHeld().
    void setHeld(bool held) noexcept;

private:
    void find();
    void play();
    void close();
    /// Runs one of the steps above, and notes its failure rather than throw it, if it may.
    void attempt(void (AudioKeeper::*step)());

    CardNames names_;
    bool followsCard_;
    bool patient_;
    int outputs_;
    dsp::Engine* engine_ = nullptr;
    std::optional<SoundCard> card_;
    std::uint32_t blocksSeen_ = 0;
    std::uint32_t earlierDropouts_ = 0;
    QDeadlineTimer due_; ///< the next block, or without a card the next look for it
    QString complaint_;
};

} // namespace evenseat::board
