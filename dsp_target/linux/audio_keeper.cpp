#include "dsp_target/linux/audio_keeper.h"

#include "core/base/error.h"
#include "dsp_target/linux/restart.h"
#include "dsp_target/linux/system.h"

#include <utility>

namespace evenseat::board {
namespace {

constexpr int stallMs = 2000;
constexpr int retryMs = 2000;
constexpr unsigned secondsToOpen = 20;
constexpr unsigned secondsToClose = 2;

} // namespace

AudioKeeper::AudioKeeper(CardNames names, std::optional<int> outputs, bool wait)
    : names_(std::move(names)), followsCard_(!outputs), patient_(wait),
      outputs_(outputs.value_or(dsp::maxOutputs)) {
    attempt(&AudioKeeper::find);
    if (card_ && followsCard_)
        outputs_ = card_->outputs();
}

AudioKeeper::~AudioKeeper() {
    close();
}

void AudioKeeper::start(dsp::Engine& engine) {
    engine_ = &engine;
    if (card_)
        attempt(&AudioKeeper::play);
    patient_ = true;
}

void AudioKeeper::tend() {
    if (card_ && card_->blocks() != blocksSeen_) {
        blocksSeen_ = card_->blocks();
        due_.setRemainingTime(stallMs);
    }
    if (!due_.hasExpired())
        return;
    if (card_) {
        complaint_ = "The sound card has stopped. The board is silent, and waits for it.";
        warn(complaint_);
        close();
    }
    attempt(&AudioKeeper::find);
    if (!card_)
        return;
    // The engine's size, which hosts are told and stored designs are held against, must be true.
    if (followsCard_ && card_->outputs() != outputs_) {
        close();
        restart();
    }
    attempt(&AudioKeeper::play);
}

dsp::AudioState AudioKeeper::state() const noexcept {
    dsp::AudioState state = card_ ? card_->state() : dsp::AudioState{};
    state.dropouts += earlierDropouts_;
    return state;
}

void AudioKeeper::setHeld(bool held) noexcept {
    if (card_)
        card_->setHeld(held);
}

void AudioKeeper::find() {
    const Watchdog watchdog(secondsToOpen);
    card_.emplace(names_);
}

void AudioKeeper::play() {
    engine_->reset(); // what it heard before the gap is stale
    {
        const Watchdog watchdog(secondsToOpen);
        card_->start(*engine_);
    }
    due_.setRemainingTime(stallMs);
    if (card_->inputs() < dsp::maxInputs)
        warn("The sound card has one input, so the right one is silent.");
    if (!std::exchange(complaint_, {}).isEmpty())
        warn("The sound card is playing.");
}

void AudioKeeper::close() {
    earlierDropouts_ = state().dropouts;
    const Watchdog watchdog(secondsToClose);
    card_.reset();
}

void AudioKeeper::attempt(void (AudioKeeper::*step)()) {
    try {
        (this->*step)();
    } catch (const Error& error) {
        close();
        if (!patient_)
            throw;
        const QString reason = QString::fromUtf8(error.what());
        if (std::exchange(complaint_, reason) != reason)
            warn(reason + " The board keeps trying.");
        due_.setRemainingTime(retryMs);
    }
}

} // namespace evenseat::board
