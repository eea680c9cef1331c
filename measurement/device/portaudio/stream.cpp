#include "measurement/device/portaudio/stream.h"

#include "core/base/error.h"
#include "measurement/device/portaudio/library.h"

#include <thread>
#include <utility>

namespace evenseat::portaudio {
namespace {

constexpr int maxStalledPolls = 500;
constexpr int maxFadePolls = 25;

int duplexCallback(const void* input, void* output, unsigned long frames,
                   const PaStreamCallbackTimeInfo*, PaStreamCallbackFlags flags, void* transfer) {
    return static_cast<Transfer*>(transfer)->process(static_cast<const float*>(input),
                                                     static_cast<float*>(output), frames, flags);
}

int outputCallback(const void*, void* output, unsigned long frames, const PaStreamCallbackTimeInfo*,
                   PaStreamCallbackFlags flags, void* transfer) {
    return static_cast<Transfer*>(transfer)->play(static_cast<float*>(output), frames, flags);
}

int inputCallback(const void* input, void*, unsigned long frames, const PaStreamCallbackTimeInfo*,
                  PaStreamCallbackFlags flags, void* transfer) {
    return static_cast<Transfer*>(transfer)->record(static_cast<const float*>(input), frames,
                                                    flags);
}

} // namespace

Stream::Stream(const PaStreamParameters* input, const PaStreamParameters* output, double rateHz,
               std::shared_ptr<Transfer> transfer, std::string subject)
    : transfer_(std::move(transfer)), side_(output ? transfer_->output() : transfer_->input()),
      subject_(std::move(subject)), plays_(output != nullptr) {
    const PaDeviceInfo& device = *Pa_GetDeviceInfo((output ? output : input)->device);
    isJack_ = Pa_GetHostApiInfo(device.hostApi)->type == paJACK;
    PaStreamCallback* const oneWay = output ? outputCallback : inputCallback;
    const PaError opened = quietly([&] {
        return Pa_OpenStream(&stream_, input, output, rateHz, paFramesPerBufferUnspecified,
                             paDitherOff, input && output ? duplexCallback : oneWay,
                             transfer_.get());
    });
    if (opened == paInvalidSampleRate)
        throw Error(subject_ + " cannot run at " + numberText(rateHz) + " Hz.",
                    "Use its own rate of " + numberText(device.defaultSampleRate) + " Hz.");
    check(opened, subject_ + " did not open", reconnectRemedy);
}

Stream::~Stream() {
    transfer_->fadeOut();
    if (started_ && plays_)
        letFadeSound();
    transfer_->mute();
    if (started_ && isJack_ && !callbackEnds())
        abandon();
    else // A failure to close spoils nothing that was recorded.
        quietly([&] { return Pa_CloseStream(stream_); });
}

void Stream::start() {
    check(quietly([&] { return Pa_StartStream(stream_); }), subject_ + " did not start",
          reconnectRemedy);
    started_ = true;
}

void Stream::checkRunning() {
    const PaError active = Pa_IsStreamActive(stream_);
    if (side_.isComplete())
        return;
    const std::size_t before = std::exchange(framesSeen_, side_.done);
    // An input that runs but has kept nothing yet is waiting for the output, which is to blame.
    const bool waits = !plays_ && side_.running && !transfer_->output().running;
    stalledPolls_ = framesSeen_ == before && !waits ? stalledPolls_ + 1 : 0;
    if (active != 1 || stalledPolls_ > maxStalledPolls)
        throw Error(subject_ + " stopped during the measurement, as if it was unplugged.",
                    reconnectRemedy);
}

/// Closing a stream throws away what it has yet to play, which would cut the fade off.
void Stream::letFadeSound() const {
    for (int poll = 0; poll < maxFadePolls && Pa_IsStreamActive(stream_) == 1; ++poll)
        std::this_thread::sleep_for(pollInterval);
}

bool Stream::callbackEnds() const {
    for (int poll = stalledPolls_; poll < maxStalledPolls && !side_.ended; ++poll)
        std::this_thread::sleep_for(pollInterval);
    return side_.ended;
}

/// PortAudio hangs on closing a stream whose JACK server has gone. So the stream stays open and
/// muted for good, and with it the library and the callback's data.
void Stream::abandon() {
    new std::shared_ptr<Transfer>(transfer_);
    quietly(Pa_Initialize);
}

} // namespace evenseat::portaudio
