#include "dsp_target/linux/sound_card_posix.h"

#include "core/base/error.h"
#include "core/base/sound_card_rules.h"

#include <QStringList>

#include <portaudio.h>

#include <thread>

namespace evenseat::board {
namespace {

constexpr int fadeInMs = 200;
constexpr int pieceFrames = 256;

void require(PaError result, const std::string& what) {
    if (result != paNoError)
        throw Error(what + " (" + Pa_GetErrorText(result) + ").",
                    "Close other programs that use the sound card, or try another --rate or "
                    "--outputs.");
}

int findDevice(const QString& name, bool withInputs, bool withOutputs) {
    QStringList names;
    QList<int> matches;
    for (int device = 0; device < Pa_GetDeviceCount(); ++device) {
        const PaDeviceInfo& info = *Pa_GetDeviceInfo(device);
        if ((withInputs && info.maxInputChannels < 1) ||
            (withOutputs && info.maxOutputChannels < 1))
            continue;
        names << QString::fromUtf8(info.name);
        if (names.last() == name)
            return device;
        if (names.last().contains(name, Qt::CaseInsensitive) ||
            withoutCardNumber(info.name) == withoutCardNumber(name.toStdString()))
            matches << device;
    }
    if (matches.size() == 1)
        return matches.first();
    const char* needs = !withInputs ? "outputs" : withOutputs ? "inputs and outputs" : "inputs";
    const std::string called =
        std::string(" sound card with ") + needs + " is called \"" + name.toStdString() + "\"";
    const std::string choices = names.isEmpty()
                                    ? "Plug one in, or leave out --device."
                                    : "Choose from: " + names.join("; ").toStdString() + ".";
    if (!matches.isEmpty())
        throw Error("More than one" + called + ".", choices);
    // PortAudio leaves out the inputs or outputs that another program holds.
    throw Error("No" + called + ", or it is busy.",
                "Stop any other program that uses it, such as a desktop's sound server. " +
                    choices);
}

const PaHostApiInfo& hostApiOf(int device) {
    return *Pa_GetHostApiInfo(Pa_GetDeviceInfo(device)->hostApi);
}

/// For the inputs or the outputs of a device, with the best number of audio channels that it takes.
PaStreamParameters parametersFor(int device, bool plays, int highestUsed, double rateHz) {
    const PaDeviceInfo& info = *Pa_GetDeviceInfo(device);
    // High latency is harmless for music, and it makes dropouts less likely.
    PaStreamParameters tried{device, 0, paFloat32 | paNonInterleaved,
                             plays ? info.defaultHighOutputLatency : info.defaultHighInputLatency,
                             nullptr};
    const int available = plays ? info.maxOutputChannels : info.maxInputChannels;
    for (const int count :
         channelCountsToTry(info.name, hostApiOf(device).name, available, highestUsed)) {
        tried.channelCount = count;
        if (Pa_IsFormatSupported(plays ? nullptr : &tried, plays ? &tried : nullptr, rateHz) !=
            paInvalidChannelCount)
            break;
    }
    return tried;
}

} // namespace

SoundCard::Library::Library() {
    require(Pa_Initialize(), "PortAudio did not start");
}

SoundCard::Library::~Library() {
    Pa_Terminate();
}

SoundCard::SoundCard(const CardNames& names) {
    playback_ = findDevice(names.playback, !names.capture, true);
    capture_ = names.capture ? findDevice(*names.capture, true, false) : playback_;
    inputs_ = std::min(Pa_GetDeviceInfo(capture_)->maxInputChannels, dsp::maxInputs);
    outputs_ = std::min(Pa_GetDeviceInfo(playback_)->maxOutputChannels, dsp::maxOutputs);
}

bool SoundCard::hasOneClock() const {
    return capture_ == playback_ ||
           (hostApiOf(capture_).type == paJACK && hostApiOf(playback_).type == paJACK);
}

void SoundCard::start(dsp::Engine& engine) {
    engine_ = &engine;
    outputs_ = engine.capacity().outputs;
    const auto callback = [](const void* input, void* output, unsigned long frames,
                             const PaStreamCallbackTimeInfo*, PaStreamCallbackFlags flags,
                             void* self) -> int {
        auto& card = *static_cast<SoundCard*>(self);
        if ((flags & ~paPrimingOutput) != 0)
            card.dropouts_.fetch_add(1, std::memory_order_relaxed);
        card.blocks_.fetch_add(1, std::memory_order_relaxed);
        const auto* outputs = static_cast<float* const*>(output);
        for (float* samples : std::span(outputs, card.openedOutputs_))
            std::fill_n(samples, frames, 0.0F);
        card.processing_ = true;
        if (!card.held_)
            card.process(static_cast<const float* const*>(input), outputs, int(frames));
        card.processing_ = false;
        return paContinue;
    };

    const PaDeviceInfo& info = *Pa_GetDeviceInfo(playback_);
    const std::uint32_t rateHz = engine.capacity().rateHz;
    const PaStreamParameters in = parametersFor(capture_, false, inputs_, rateHz);
    const PaStreamParameters out = parametersFor(playback_, true, outputs_, rateHz);
    openedOutputs_ = out.channelCount;
    require(Pa_OpenStream(&stream_, &in, &out, rateHz, paFramesPerBufferUnspecified, paNoFlag,
                          callback, this),
            std::string(info.name) + " cannot be opened with " + std::to_string(outputs_) +
                " outputs at " + std::to_string(rateHz) + " Hz");
    require(Pa_StartStream(stream_), std::string(info.name) + " did not start");
}

// The fade-in is applied to the input, because the filters' delay may outlast a fade of the output.
void SoundCard::process(const float* const* inputs, float* const* outputs, int frames) noexcept {
    const int fadeFrames = int(engine_->capacity().rateHz) * fadeInMs / 1000;
    const int channels = inputs ? inputs_ : 0;
    std::array<std::array<float, pieceFrames>, dsp::maxInputs> faded{};
    std::array<const float*, dsp::maxInputs> in{};
    std::array<float*, dsp::maxOutputs> out{};
    for (int done = 0; done < frames; done += pieceFrames) {
        const int count = std::min(frames - done, pieceFrames);
        for (int input = 0; input < channels; ++input) {
            for (int i = 0; i < count; ++i)
                faded[input][i] = inputs[input][done + i] *
                                  std::min(1.0F, float(fadedFrames_ + i) / float(fadeFrames));
            in[input] = faded[input].data();
        }
        for (int output = 0; output < outputs_; ++output)
            out[output] = outputs[output] + done;
        engine_->process(std::span(in).first(channels), std::span(out).first(outputs_), count);
        fadedFrames_ = std::min(fadedFrames_ + count, fadeFrames);
    }
}

void SoundCard::setHeld(bool held) noexcept {
    held_ = held;
    while (held && processing_)
        std::this_thread::yield();
}

dsp::AudioState SoundCard::state() const noexcept {
    if (!stream_)
        return {};
    return {Pa_IsStreamActive(stream_) == 1, float(Pa_GetStreamCpuLoad(stream_)), dropouts_};
}

} // namespace evenseat::board
