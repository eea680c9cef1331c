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

int outputCallback(const void*, void* output, unsigned long frames,
                   const PaStreamCallbackTimeInfo* time, PaStreamCallbackFlags flags, void* data) {
    Transfer& transfer = *static_cast<Transfer*>(data);
    if (transfer.outputWatch.isLate(time->currentTime))
        flags |= paOutputUnderflow;
    return transfer.play(static_cast<float*>(output), frames, flags);
}

int inputCallback(const void* input, void*, unsigned long frames,
                  const PaStreamCallbackTimeInfo* time, PaStreamCallbackFlags flags, void* data) {
    Transfer& transfer = *static_cast<Transfer*>(data);
    if (transfer.inputWatch.isLate(time->currentTime))
        flags |= paInputOverflow;
    return transfer.record(static_cast<const float*>(input), frames, flags);
}

void checkOpened(PaError result, const std::string& subject, const PaDeviceInfo& device,
                 double rateHz) {
    const bool isWasapi = Pa_GetHostApiInfo(device.hostApi)->type == paWASAPI;
    // There PortAudio blames the rate whenever it cannot ask about a format.
    if (isWasapi && result == paInvalidSampleRate && rateHz == device.defaultSampleRate)
        result = paDeviceUnavailable;
    if (result == paInvalidSampleRate)
        throw Error(subject + " cannot run at " + numberText(rateHz) + " Hz.",
                    "Use its own rate of " + numberText(device.defaultSampleRate) + " Hz.");
    if (result == paDeviceUnavailable)
        throw Error(subject + " is busy, or was unplugged.", reconnectRemedy);
    // PortAudio has these two words for whatever WASAPI refuses.
    if (isWasapi && (result == paInvalidDevice || result == paInsufficientMemory)) {
        const auto hostResult = std::uint32_t(Pa_GetLastHostErrorInfo()->errorCode);
        if (const std::optional<Error> error = wasapiError(hostResult, subject))
            throw Error(*error);
        result = paUnanticipatedHostError;
    }
    check(result, subject + " did not open", reconnectRemedy);
}

} // namespace

Stream::Stream(const PaStreamParameters* input, const PaStreamParameters* output, double rateHz,
               std::shared_ptr<Transfer> transfer, std::string subject)
    : transfer_(std::move(transfer)), side_(output ? transfer_->output() : transfer_->input()),
      subject_(std::move(subject)), plays_(output != nullptr) {
    PaStreamParameters own = output ? *output : *input;
    const PaDeviceInfo& device = *Pa_GetDeviceInfo(own.device);
    isJack_ = Pa_GetHostApiInfo(device.hostApi)->type == paJACK;
    PaStreamCallback* const oneWay = output ? outputCallback : inputCallback;
    PaError opened = paNoError;
    // A mode that a probe accepts can still be forbidden, or taken.
    for (const HostMode& mode : modesToTry(own.device)) {
        own.hostApiSpecificStreamInfo = mode.streamInfo.get();
        opened = lockedQuietCall([&] {
            return Pa_OpenStream(&stream_, output ? input : &own, output ? &own : nullptr, rateHz,
                                 paFramesPerBufferUnspecified, paDitherOff,
                                 input && output ? duplexCallback : oneWay, transfer_.get());
        });
        if (opened == paNoError) {
            watchBuffers(mode.unwatchedBuffers);
            break;
        }
    }
    checkOpened(opened, subject_, device, rateHz);
}

Stream::~Stream() {
    transfer_->fadeOut();
    if (started_ && plays_)
        waitForFadeOut();
    transfer_->mute();
    if (started_ && isJack_ && !waitForCallbackEnd())
        abandon();
    else // A failure to close does not affect the recording.
        lockedQuietCall([&] { return Pa_CloseStream(stream_); });
}

void Stream::start() {
    check(lockedQuietCall([&] { return Pa_StartStream(stream_); }), subject_ + " did not start",
          reconnectRemedy);
    started_ = true;
}

void Stream::checkRunning() {
    const PaError active = Pa_IsStreamActive(stream_);
    if (side_.isComplete())
        return;
    const std::size_t before = std::exchange(framesSeen_, side_.done);
    // An input that runs but has recorded nothing is waiting for the output, and is not stalled.
    const bool waits = !plays_ && side_.running && !transfer_->output().running;
    stalledPolls_ = framesSeen_ == before && !waits ? stalledPolls_ + 1 : 0;
    if (active != 1 || stalledPolls_ > maxStalledPolls)
        throw Error(subject_ + " stopped during the measurement, as if it was unplugged.",
                    reconnectRemedy);
}

void Stream::watchBuffers(int count) {
    const PaStreamInfo& info = *Pa_GetStreamInfo(stream_);
    unwatchedS_ = count * (plays_ ? info.outputLatency : info.inputLatency);
    (plays_ ? transfer_->outputWatch : transfer_->inputWatch) = BufferWatch(unwatchedS_);
    if (plays_)
        transfer_->endWithSilence(unwatchedS_);
}

/// Closing a stream discards its buffered audio, which would cut off the fade-out.
void Stream::waitForFadeOut() const {
    // The fade may wait as long for its turn as the silence after it lasts.
    const int polls =
        maxFadePolls + int(std::chrono::duration<double>(2 * unwatchedS_) / pollInterval);
    for (int poll = 0; poll < polls && Pa_IsStreamActive(stream_) == 1; ++poll)
        std::this_thread::sleep_for(pollInterval);
}

bool Stream::waitForCallbackEnd() const {
    for (int poll = stalledPolls_; poll < maxStalledPolls && !side_.ended; ++poll)
        std::this_thread::sleep_for(pollInterval);
    return side_.ended;
}

/// PortAudio hangs when it closes a stream whose JACK server has gone. So the muted stream is
/// leaked on purpose, together with the library and the callback's data.
void Stream::abandon() {
    new std::shared_ptr<Transfer>(transfer_);
    lockedQuietCall(Pa_Initialize);
}

} // namespace evenseat::portaudio
