#include "dsp_target/linux/audio_keeper_posix.h"

#include "core/base/error.h"
#include "dsp_target/linux/priority_posix.h"
#include "dsp_target/linux/system_posix.h"

#include <utility>

namespace evenseat::board {
namespace {

constexpr int stallMs = 2000;
constexpr int retryMs = 2000;
constexpr unsigned secondsToOpen = 20;
constexpr unsigned secondsToClose = 2;

} // namespace

AudioKeeper::AudioKeeper(CardNames names, std::optional<int> outputs, bool wait)
    : names_(std::move(names)), usesAllOutputs_(!outputs), retryOnError_(wait),
      outputs_(outputs.value_or(dsp::maxOutputs)) {
    attempt(&AudioKeeper::find);
    if (card_ && usesAllOutputs_)
        outputs_ = card_->outputs();
}

AudioKeeper::~AudioKeeper() {
    close();
}

void AudioKeeper::start(dsp::Engine& engine) {
    engine_ = &engine;
    if (card_)
        attempt(&AudioKeeper::play);
    retryOnError_ = true;
}

void AudioKeeper::poll() {
    if (card_ && card_->blocks() != blocksSeen_) {
        blocksSeen_ = card_->blocks();
        deadline_.setRemainingTime(stallMs);
    }
    if (!deadline_.hasExpired())
        return;
    if (card_) {
        lastWarning_ = "The sound card has stopped. The board is silent, and waits for it.";
        warn(lastWarning_);
        close();
    }
    attempt(&AudioKeeper::find);
    if (!card_)
        return;
    // The engine must have the card's output count: hosts see it, and designs are checked by it.
    if (usesAllOutputs_ && card_->outputs() != outputs_) {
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
    const RealTimeScope realTime; // JACK starts its threads here
    card_.emplace(names_);
}

void AudioKeeper::play() {
    engine_->reset(); // its input history is stale after the gap
    {
        const Watchdog watchdog(secondsToOpen);
        const RealTimeScope realTime;
        card_->start(*engine_);
    }
    deadline_.setRemainingTime(stallMs);
    if (card_->inputs() < dsp::maxInputs)
        warn("The sound card has one input, so the right one is silent.");
    if (!card_->hasOneClock())
        warn("--capture from another card is unsupported: nothing resamples, so unless the two "
             "share a clock, the sound drops out and takes through the board are refused. Use one "
             "card for the inputs and the outputs.");
    if (!std::exchange(lastWarning_, {}).isEmpty())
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
        if (!retryOnError_)
            throw;
        const QString reason = QString::fromUtf8(error.what());
        if (std::exchange(lastWarning_, reason) != reason)
            warn(reason + " The board keeps trying.");
        deadline_.setRemainingTime(retryMs);
    }
}

std::unique_ptr<Audio> openAudio(const CardNames& names, std::optional<int> outputs, bool wait) {
    return std::make_unique<AudioKeeper>(names, outputs, wait);
}

} // namespace evenseat::board
