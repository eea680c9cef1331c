#include "measurement/device/sound_cards.h"

#include "core/base/error.h"
#include "measurement/device/portaudio/library.h"
#include "measurement/device/portaudio/transfer.h"

#include <algorithm>
#include <chrono>
#include <thread>
#include <utility>

namespace evenseat {
namespace {

using namespace portaudio;
using namespace std::chrono_literals;

constexpr auto reportInterval = 10ms;
constexpr int maxStalledReports = 500;
const char* const reconnectRemedy =
    "Check that it is connected and that no other program holds it, then measure again.";

int streamCallback(const void* input, void* output, unsigned long frames,
                   const PaStreamCallbackTimeInfo*, PaStreamCallbackFlags flags, void* transfer) {
    return static_cast<Transfer*>(transfer)->process(static_cast<const float*>(input),
                                                     static_cast<float*>(output), frames, flags);
}

/// At least two where there are two, since some systems spread a mono stream over both sides.
int channelsToOpen(int highestUsed, int available) {
    return std::max(highestUsed, std::min(2, available));
}

/// A running stream. However it ends, it ends in silence.
class Stream {
public:
    Stream(const PaStreamParameters& input, const PaStreamParameters& output, double rateHz,
           std::shared_ptr<Transfer> transfer, std::string subject)
        : transfer_(std::move(transfer)), subject_(std::move(subject)),
          isJack_(Pa_GetHostApiInfo(Pa_GetDeviceInfo(output.device)->hostApi)->type == paJACK) {
        const PaError opened = quietly([&] {
            return Pa_OpenStream(&stream_, &input, &output, rateHz, paFramesPerBufferUnspecified,
                                 paDitherOff, streamCallback, transfer_.get());
        });
        if (opened == paInvalidSampleRate)
            throw Error(subject_ + " cannot run at " + numberText(rateHz) + " Hz.",
                        "Use its own rate of " +
                            numberText(Pa_GetDeviceInfo(output.device)->defaultSampleRate) +
                            " Hz.");
        check(opened, subject_ + " did not open", reconnectRemedy);
    }

    ~Stream() {
        // An error is already on its way if the stream is still open here.
        if (stream_)
            close();
    }

    Stream(const Stream&) = delete;
    Stream& operator=(const Stream&) = delete;

    void run(std::size_t frames, const StreamWatcher& watcher) {
        check(quietly([&] { return Pa_StartStream(stream_); }), subject_ + " did not start",
              reconnectRemedy);
        std::size_t done = 0;
        int stalledReports = 0;
        while (done < frames) {
            std::this_thread::sleep_for(reportInterval);
            const PaError active = Pa_IsStreamActive(stream_);
            check(active, subject_ + " failed", reconnectRemedy);
            const std::size_t before = std::exchange(done, transfer_->framesDone());
            stalledReports = done == before ? stalledReports + 1 : 0;
            if (done < frames && (active == 0 || stalledReports > maxStalledReports))
                throw Error(subject_ + " stopped during the measurement.", reconnectRemedy);
            watcher(transfer_->nextState());
        }
        check(close(), subject_ + " did not close", reconnectRemedy);
    }

private:
    /// Closing a stream also throws away what it has yet to play.
    PaError close() {
        transfer_->mute();
        if (isJack_ && !callbackEnds())
            return abandon();
        return quietly([&] { return Pa_CloseStream(std::exchange(stream_, nullptr)); });
    }

    bool callbackEnds() const {
        for (int report = 0; report < maxStalledReports && !transfer_->hasEnded(); ++report)
            std::this_thread::sleep_for(reportInterval);
        return transfer_->hasEnded();
    }

    /// PortAudio hangs on closing a stream whose JACK server has gone. So the stream stays open and
    /// muted for good, and with it the library and the callback's data.
    PaError abandon() {
        stream_ = nullptr;
        new std::shared_ptr<Transfer>(transfer_);
        return quietly(Pa_Initialize);
    }

    std::shared_ptr<Transfer> transfer_;
    std::string subject_;
    bool isJack_;
    PaStream* stream_ = nullptr;
};

class SoundCard : public AudioDevice {
public:
    explicit SoundCard(DeviceInfo info) : info_(std::move(info)) {}

    DeviceInfo info() const override { return info_; }

    Take playAndRecord(const Playback& playback, const std::vector<int>& inputs,
                       const StreamWatcher& watcher) override {
        const std::string subject = "The audio device \"" + info_.name + "\"";
        const Library library;
        const std::vector<DeviceInfo> devices = library.devices();
        const auto found = std::ranges::find(devices, info_.name, &DeviceInfo::name);
        if (found == devices.end())
            throw Error(subject + " is no longer there.", reconnectRemedy);
        const auto index = PaDeviceIndex(found - devices.begin());

        int highestOutput = 1;
        for (const Clip& clip : playback.clips)
            highestOutput = std::max(highestOutput, clip.output);
        // Latency costs a measurement nothing, while a dropout spoils it.
        const PaDeviceInfo& card = *Pa_GetDeviceInfo(index);
        const PaStreamParameters input{index,
                                       channelsToOpen(std::ranges::max(inputs), found->inputs),
                                       paFloat32, card.defaultHighInputLatency, nullptr};
        const PaStreamParameters output{index, channelsToOpen(highestOutput, found->outputs),
                                        paFloat32, card.defaultHighOutputLatency, nullptr};

        const auto transfer =
            std::make_shared<Transfer>(playback, inputs, input.channelCount, output.channelCount);
        Stream(input, output, playback.rateHz, transfer, subject).run(playback.frames, watcher);
        return transfer->finish();
    }

private:
    DeviceInfo info_;
};

} // namespace

std::vector<DeviceInfo> listSoundCards() {
    return Library().devices();
}

std::unique_ptr<AudioDevice> openSoundCard(const DeviceInfo& card) {
    return std::make_unique<SoundCard>(card);
}

} // namespace evenseat
