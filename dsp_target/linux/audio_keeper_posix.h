#pragma once

#include "dsp_target/linux/sound_card_posix.h"

#include <QDeadlineTimer>

namespace evenseat::board {

class AudioKeeper final : public Audio {
public:
    /// See openAudio().
    AudioKeeper(CardNames names, std::optional<int> outputs, bool wait);
    ~AudioKeeper() override;

    int outputs() const override { return outputs_; }
    void start(dsp::Engine& engine) override;
    void poll() override;
    dsp::AudioState state() const noexcept override;
    void setHeld(bool held) noexcept override;

private:
    void find();
    void play();
    void close();
    /// Runs a step. A failure is logged and retried later if retryOnError_ is set, or else thrown.
    void attempt(void (AudioKeeper::*step)());

    CardNames names_;
    bool usesAllOutputs_;
    bool retryOnError_;
    int outputs_;
    dsp::Engine* engine_ = nullptr;
    std::optional<SoundCard> card_;
    std::uint32_t blocksSeen_ = 0;
    std::uint32_t earlierDropouts_ = 0;
    QDeadlineTimer deadline_; ///< for the next block, or without a card for the next search
    QString lastWarning_;
};

} // namespace evenseat::board
