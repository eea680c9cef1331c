#include "dsp_target/linux/sound_card.h"

#include "core/base/error.h"

#include <QStringList>

#include <portaudio.h>

namespace evenseat::board {
namespace {

void require(PaError result, const std::string& what) {
    if (result != paNoError)
        throw Error(what + " (" + Pa_GetErrorText(result) + ").",
                    "Close other programs that use the sound card, or try another --rate or "
                    "--outputs.");
}

int findDevice(const QString& name) {
    QStringList names;
    QList<int> matches;
    for (int device = 0; device < Pa_GetDeviceCount(); ++device) {
        const PaDeviceInfo& info = *Pa_GetDeviceInfo(device);
        if (info.maxInputChannels < 1 || info.maxOutputChannels < 1)
            continue;
        names << QString::fromUtf8(info.name);
        if (names.last() == name)
            return device;
        if (names.last().contains(name, Qt::CaseInsensitive))
            matches << device;
    }
    if (matches.size() == 1)
        return matches.first();
    throw Error(std::string(matches.isEmpty() ? "No" : "More than one") +
                    " sound card with inputs and outputs is called \"" + name.toStdString() + "\".",
                names.isEmpty() ? "Plug one in, or leave out --device."
                                : "Choose from: " + names.join("; ").toStdString() + ".");
}

} // namespace

SoundCard::Library::Library() {
    require(Pa_Initialize(), "PortAudio did not start");
}

SoundCard::Library::~Library() {
    Pa_Terminate();
}

SoundCard::SoundCard(const QString& name) {
    device_ = findDevice(name);
    const PaDeviceInfo& info = *Pa_GetDeviceInfo(device_);
    inputs_ = std::min(info.maxInputChannels, dsp::maxInputs);
    outputs_ = std::min(info.maxOutputChannels, dsp::maxOutputs);
}

void SoundCard::start(dsp::Engine& engine) {
    engine_ = &engine;
    outputs_ = engine.capacity().outputs;
    const auto process = [](const void* input, void* output, unsigned long frames,
                            const PaStreamCallbackTimeInfo*, PaStreamCallbackFlags flags,
                            void* self) -> int {
        auto& card = *static_cast<SoundCard*>(self);
        if ((flags & ~paPrimingOutput) != 0)
            card.dropouts_.fetch_add(1, std::memory_order_relaxed);
        card.engine_->process(
            {static_cast<const float* const*>(input), input ? std::size_t(card.inputs_) : 0},
            {static_cast<float* const*>(output), std::size_t(card.outputs_)}, int(frames));
        return paContinue;
    };

    // Music does not mind a long buffer, and it does mind a dropout.
    const PaDeviceInfo& info = *Pa_GetDeviceInfo(device_);
    const PaSampleFormat format = paFloat32 | paNonInterleaved;
    const PaStreamParameters in{device_, inputs_, format, info.defaultHighInputLatency, nullptr};
    const PaStreamParameters out{device_, outputs_, format, info.defaultHighOutputLatency, nullptr};
    const std::uint32_t rateHz = engine.capacity().rateHz;
    require(Pa_OpenStream(&stream_, &in, &out, rateHz, paFramesPerBufferUnspecified, paNoFlag,
                          process, this),
            std::string(info.name) + " cannot be opened with " + std::to_string(outputs_) +
                " outputs at " + std::to_string(rateHz) + " Hz");
    require(Pa_StartStream(stream_), std::string(info.name) + " did not start");
}

dsp::AudioState SoundCard::state() const noexcept {
    if (!stream_)
        return {};
    return {Pa_IsStreamActive(stream_) == 1, float(Pa_GetStreamCpuLoad(stream_)), dropouts_};
}

} // namespace evenseat::board
