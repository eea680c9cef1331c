#include "dsp_target/linux/modes.h"

#include "core/base/error.h"
#include "dsp_target/link/board_text.h"
#include "dsp_target/linux/audio.h"
#include "dsp_target/linux/folder_storage.h"
#include "dsp_target/linux/system.h"
#include "dsp_target/protocol/board.h"

#include <QElapsedTimer>

#include <vector>

namespace evenseat::board {
namespace {

struct ComputerPlatform final : dsp::Platform {
    ComputerPlatform() { clock.start(); }

    void send(dsp::Bytes bytes) noexcept override { line->send(bytes); }
    std::uint32_t nowMs() noexcept override { return std::uint32_t(clock.elapsed()); }
    dsp::AudioState audio() noexcept override { return card ? card->state() : dsp::AudioState{}; }
    bool holdAudio() noexcept override {
        if (card)
            card->setHeld(true);
        return true;
    }
    void releaseAudio() noexcept override {
        if (card)
            card->setHeld(false);
    }

    QElapsedTimer clock;
    std::unique_ptr<Audio> card;
    std::unique_ptr<SerialLine> line;
};

void announce(const QString& path, const dsp::Capacity& capacity, const dsp::BoardStatus& status) {
    if (status.fault != dsp::BoardFault::None)
        warn(toText(status.fault));
    const QString design =
        status.playing().empty() ? "no design" : '"' + toText(status.playing().name) + '"';
    const QString audio = QString("%1 inputs and %2 outputs at %3 Hz")
                              .arg(capacity.inputs)
                              .arg(capacity.outputs)
                              .arg(capacity.rateHz);
    print(stdout,
          QString("Ready on %1: %2, %3, %4.\n").arg(path, audio, design, toText(status.mode)));
}

} // namespace

void serve(const ServeOptions& options) {
    prepareToServe();
    FolderStorage storage(options.stateFolder);
    storage.claim();
    if (storage.isVolatile())
        warn("The state folder " + options.stateFolder +
             " is on an overlay or in memory, so what you push may be lost at power-off. Put it "
             "on a writable partition, and use overlayroot=tmpfs:recurse=0 for a read-only root.");

    std::vector<std::byte> engineMemory;
    dsp::Engine engine;
    ComputerPlatform platform; // after the engine, so that the audio stops first
    if (options.device)
        platform.card =
            openAudio({*options.device, options.captureDevice}, options.outputs, options.wait);

    const int outputs =
        options.outputs.value_or(platform.card ? platform.card->outputs() : dsp::maxOutputs);
    const auto capacity = dsp::Capacity::forHost(options.rateHz, dsp::maxInputs, outputs);
    engineMemory.resize(dsp::Engine::memoryBytes(capacity));
    if (!engine.prepare(capacity, engineMemory))
        throw Error("The engine cannot run with these settings.",
                    "Try another --rate or --outputs.");
    std::vector<float> bank(dsp::bankSize(capacity));
    std::vector<dsp::Biquad> biquadBank(dsp::biquadBankSize(capacity));
    dsp::Board board(dsp::Name::from("evenseat-board"), platform, storage, engine, bank,
                     biquadBank);

    if (platform.card)
        platform.card->start(engine);
    platform.line = openSerialLine(options.lineKind, options.linePath, options.wait);
    announce(options.linePath, capacity, board.status());
    while (!stopRequested()) {
        board.receive(platform.line->receive());
        if (platform.card)
            platform.card->poll();
    }
}

} // namespace evenseat::board
