#include "measurement/device/sound_cards.h"

#include "core/base/error.h"
#include "core/base/progress.h"
#include "core/base/sound_card_rules.h"
#include "measurement/device/devices.h"
#include "measurement/device/portaudio/library.h"
#include "measurement/device/portaudio/stream.h"

#include <algorithm>
#include <set>
#include <thread>

namespace evenseat {
namespace {

using namespace portaudio;

constexpr double preferredRateHz = 48000;

/// High latency does a measurement no harm, while a dropout ruins it. PortAudio's own "high"
/// latency can be as low as 10 ms.
constexpr double leastLatencyS = 0.1;

enum class Direction { Input, Output };

std::string subjectOf(const DeviceInfo& card) {
    return "The audio device \"" + card.name + "\"";
}

/// The inputs or the outputs of a card, as PortAudio lists them now.
class CardSide {
public:
    CardSide(const DeviceInfo& card, Direction direction, const Library& library)
        : plays_(direction == Direction::Output) {
        const std::vector<ListedDevice> devices = library.devices();
        const auto found = std::ranges::find(
            devices, card.name, [](const ListedDevice& device) { return device.info.name; });
        if (found == devices.end())
            throw Error(subjectOf(card) + " is no longer there: it was unplugged, or is busy.",
                        reconnectRemedy);
        card_ = found->info;
        index_ = plays_ ? found->outputIndex : found->inputIndex;
        isDuplex_ = found->outputIndex == found->inputIndex;
    }

    /// Whether one stream can serve both sides of the card.
    bool isDuplex() const { return isDuplex_; }
    double ownRateHz() const { return Pa_GetDeviceInfo(index_)->defaultSampleRate; }

    bool supports(int highestUsed, double rateHz) const {
        return probe(highestUsed, rateHz).result == paFormatIsSupported;
    }

    /// Throws an Error if the card lacks these audio channels. Opening reports any other failure.
    PaStreamParameters parameters(int highestUsed, double rateHz) const {
        (plays_ ? requireAnyOutput : requireAnyInput)(card_);
        const Probe found = probe(highestUsed, rateHz);
        if (found.result == paInvalidChannelCount)
            throw Error(subjectOf(card_) + " has no " + (plays_ ? "output " : "input ") +
                            std::to_string(highestUsed) + " at " + numberText(rateHz) + " Hz.",
                        "Choose a lower sample rate, or another device.");
        return found.parameters;
    }

private:
    struct Probe {
        PaStreamParameters parameters;
        PaError result;
    };

    /// Tries numbers of audio channels for as long as the card refuses only that number.
    Probe probe(int highestUsed, double rateHz) const {
        const PaDeviceInfo& info = *Pa_GetDeviceInfo(index_);
        const double latencyS = std::max(leastLatencyS, plays_ ? info.defaultHighOutputLatency
                                                               : info.defaultHighInputLatency);
        PaStreamParameters tried{index_, 0, paFloat32, latencyS, nullptr};
        const int available = plays_ ? card_.outputs : card_.inputs;
        for (const int count :
             channelCountsToTry(card_.name, card_.hostApi, available, highestUsed)) {
            tried.channelCount = count;
            const PaError result = probeEachMode(tried, rateHz);
            if (result != paInvalidChannelCount)
                return {tried, result};
        }
        return {tried, paInvalidChannelCount};
    }

    PaError probeEachMode(PaStreamParameters tried, double rateHz) const {
        PaError result = paFormatIsSupported;
        for (const HostMode& mode : modesToTry(index_)) {
            tried.hostApiSpecificStreamInfo = mode.streamInfo.get();
            result = lockedQuietCall([&] {
                return Pa_IsFormatSupported(plays_ ? nullptr : &tried, plays_ ? &tried : nullptr,
                                            rateHz);
            });
            if (result == paFormatIsSupported)
                break;
        }
        return result;
    }

    bool plays_;
    bool isDuplex_ = true;
    DeviceInfo card_;
    PaDeviceIndex index_ = paNoDevice;
};

class SoundCards : public AudioDevice {
public:
    SoundCards(DeviceInfo output, DeviceInfo input)
        : output_(std::move(output)), input_(std::move(input)), info_(output_) {
        if (isOneCard())
            return;
        info_.name += " + " + input_.name;
        if (input_.hostApi != output_.hostApi)
            info_.hostApi += " + " + input_.hostApi;
        info_.inputs = input_.inputs;
        const std::vector<double> rates = SoundCards::ratesHz();
        if (!rates.empty())
            info_.defaultRateHz = std::ranges::min(
                rates, {}, [](double rateHz) { return std::abs(rateHz - preferredRateHz); });
    }

    DeviceInfo info() const override { return info_; }

    std::vector<double> ratesHz() const override {
        const Library library;
        const CardSide output(output_, Direction::Output, library);
        const CardSide input(input_, Direction::Input, library);
        std::vector<double> playable;
        std::vector<double> common;
        for (const double rateHz :
             std::set<double>{16000, 32000, 44100, 48000, 88200, 96000, 176400, 192000,
                              output.ownRateHz(), input.ownRateHz()}) {
            if (rateHz > maxRateHz || !output.supports(1, rateHz))
                continue;
            playable.push_back(rateHz);
            if (input.supports(1, rateHz))
                common.push_back(rateHz);
        }
        return common.empty() ? playable : common;
    }

    void stop() override { *stop_ = true; }

    Take playAndRecord(const Playback& playback, const std::vector<int>& inputs,
                       const StreamWatcher& watcher) override {
        *stop_ = false;
        const Library library;
        const bool records = !inputs.empty();
        const bool plays = !playback.clips.empty() || !records;
        bool recordsApart = false;
        int highestOutput = 1;
        for (const Clip& clip : playback.clips)
            highestOutput = std::max(highestOutput, clip.output);
        PaStreamParameters output{};
        if (plays)
            output = CardSide(output_, Direction::Output, library)
                         .parameters(highestOutput, playback.rateHz);
        PaStreamParameters input{};
        double inputRateHz = playback.rateHz;
        if (records) {
            const CardSide side(input_, Direction::Input, library);
            const int highestInput = std::ranges::max(inputs);
            recordsApart = !(plays && isOneCard() && side.isDuplex());
            if (recordsApart && !side.supports(highestInput, inputRateHz))
                inputRateHz = side.ownRateHz();
            input = side.parameters(highestInput, inputRateHz);
        }
        const auto transfer = std::make_shared<Transfer>(
            playback, inputs, BufferFormat{input.channelCount, output.channelCount, inputRateHz},
            stop_);
        {
            // The output closes first, since closing the input would cut its fade off.
            std::optional<Stream> recording;
            std::optional<Stream> playing;
            if (recordsApart)
                recording.emplace(&input, nullptr, inputRateHz, transfer, subjectOf(input_));
            if (plays)
                playing.emplace(records && !recordsApart ? &input : nullptr, &output,
                                playback.rateHz, transfer, subjectOf(output_));
            if (recording)
                recording->start();
            if (playing)
                playing->start();
            for (bool complete = false; !complete;) {
                std::this_thread::sleep_for(pollInterval);
                complete = transfer->output().isComplete() && transfer->input().isComplete();
                checkRunning(recording, playing);
                watcher(transfer->nextState());
            }
        }
        throwIfStopped();
        return transfer->finish();
    }

private:
    bool isOneCard() const { return output_.name == input_.name; }

    void throwIfStopped() const {
        if (*stop_)
            throw Cancelled();
    }

    /// If stop() has ended a stream, this throws Cancelled rather than report it as unplugged.
    void checkRunning(std::optional<Stream>& recording, std::optional<Stream>& playing) const {
        try {
            if (recording)
                recording->checkRunning();
            if (playing)
                playing->checkRunning();
        } catch (const Error&) {
            throwIfStopped();
            throw;
        }
        throwIfStopped();
    }

    DeviceInfo output_;
    DeviceInfo input_;
    DeviceInfo info_;
    StopFlag stop_ = std::make_shared<std::atomic<bool>>(false);
};

} // namespace

std::vector<DeviceInfo> listSoundCards() {
    std::vector<DeviceInfo> cards;
    for (const ListedDevice& device : Library().devices())
        cards.push_back(device.info);
    return cards;
}

std::unique_ptr<AudioDevice> openSoundCards(const DeviceInfo& output, const DeviceInfo& input) {
    return std::make_unique<SoundCards>(output, input);
}

} // namespace evenseat
