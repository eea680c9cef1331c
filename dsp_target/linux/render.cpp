#include "dsp_target/linux/modes.h"

#include "core/base/error.h"
#include "dsp_target/engine/bypass_trim.h"
#include "dsp_target/engine/offline_renderer.h"
#include "dsp_target/linux/folder_storage.h"
#include "dsp_target/linux/system.h"
#include "dsp_target/protocol/records.h"

#include <QFile>
#include <QSaveFile>

#include <sndfile.h>

#include <algorithm>
#include <memory>

namespace evenseat::board {
namespace {

using SoundFile = std::unique_ptr<SNDFILE, decltype(&sf_close)>;

constexpr sf_count_t blockFrames = 16384;
constexpr double maxWavBytes = 4.29e9;

struct StoredDesign {
    dsp::FilterLayout layout;
    std::vector<float> taps;
    std::vector<dsp::ChannelLayout> channels;
    std::vector<dsp::Biquad> biquads;
};

Error damagedState(const QString& folder) {
    return {"The state in " + folder.toStdString() + " is damaged, so the board is muted.",
            "Push the design again."};
}

void bypassEq(StoredDesign& design) {
    auto next = design.biquads.begin();
    for (dsp::ChannelLayout& channel : design.channels) {
        const std::span<const dsp::Biquad> own(next, next + channel.biquads);
        channel.gain *=
            dsp::bypassTrim(own.first(channel.protectiveBiquads),
                            own.subspan(channel.protectiveBiquads), design.layout.rateHz);
        next = design.biquads.erase(next + channel.protectiveBiquads, next + channel.biquads);
        channel.biquads = channel.protectiveBiquads;
    }
}

void applyMode(dsp::BoardMode mode, StoredDesign& design) {
    if (mode == dsp::BoardMode::Muted) {
        warn("The board is muted, so the output is silent.");
        design.layout.gain = 0;
    } else if (mode == dsp::BoardMode::Bypassed) {
        warn("The board is bypassed, so the output is not equalized.");
        design.layout.delayFrames = design.layout.latencyFrames();
        design.layout.driverDelayFrames = design.layout.driverTaps = 0;
        design.taps.assign(design.layout.tapCount(), 0);
        bypassEq(design);
    }
}

StoredDesign playingDesign(const QString& folder) {
    FolderStorage storage(folder);
    dsp::BoardSettings settings;
    if (dsp::readSettings(storage, settings) == dsp::RecordState::Damaged)
        throw damagedState(folder);
    dsp::DesignHeader header;
    const auto capacity = dsp::Capacity::forHost(header.layout.rateHz);
    std::vector<float> taps(dsp::bankSize(capacity));
    std::vector<dsp::Biquad> biquads(dsp::biquadBankSize(capacity));
    const dsp::RecordState state =
        dsp::readPreset(storage, settings.activePreset, header, taps, biquads);
    if (state == dsp::RecordState::Absent)
        throw Error("No design is stored in " + folder.toStdString() + ".",
                    "Push one to a board that runs with this --state.");
    if (state != dsp::RecordState::Intact)
        throw damagedState(folder);
    taps.resize(header.layout.tapCount());
    biquads.resize(header.channels.biquadCount());
    const auto channels = header.channels.used();
    StoredDesign design{
        header.layout, std::move(taps), {channels.begin(), channels.end()}, std::move(biquads)};
    applyMode(settings.mode, design);
    return design;
}

SoundFile openInput(const QString& path, const dsp::FilterLayout& layout, SF_INFO& format) {
    const std::string name = path.toStdString();
#ifdef Q_OS_WIN
    SoundFile file(sf_wchar_open(path.toStdWString().c_str(), SFM_READ, &format), sf_close);
#else
    SoundFile file(sf_open(QFile::encodeName(path).constData(), SFM_READ, &format), sf_close);
#endif
    if (!file)
        throw Error(name + " cannot be read as audio (" + sf_strerror(nullptr) + ").",
                    "Name a WAV file.");
    if (format.samplerate != int(layout.rateHz))
        throw Error(name + " is at " + std::to_string(format.samplerate) +
                        " Hz, but the stored filters are for " + std::to_string(layout.rateHz) +
                        " Hz.",
                    "Convert the file to that rate.");
    if (format.channels > layout.inputs)
        warn(QString("Only the first %1 channels are played.").arg(layout.inputs));
    return file;
}

} // namespace

void render(const QString& stateFolder, const QString& inPath, const QString& outPath) {
    const StoredDesign design = playingDesign(stateFolder);
    const int outputs = design.layout.outputs;
    dsp::OfflineRenderer renderer({design.layout, design.taps, design.channels, design.biquads});
    if (renderer.status() != dsp::LoadResult::Ok)
        throw damagedState(stateFolder);

    SF_INFO inFormat{};
    const SoundFile in = openInput(inPath, design.layout, inFormat);
    if ((double(inFormat.frames) + renderer.tailFrames()) * outputs * sizeof(float) > maxWavBytes)
        throw Error("The result would pass the 4 GB that a WAV file holds.", "Use a shorter file.");

    const auto requireWritten = [&](bool written) {
        if (!written)
            throw Error(outPath.toStdString() + " cannot be written.",
                        "Check that its folder exists, is yours and has room.");
    };
    QSaveFile file(outPath);
    requireWritten(file.open(QIODevice::WriteOnly));
    SF_INFO outFormat{0, inFormat.samplerate, outputs, SF_FORMAT_WAV | SF_FORMAT_FLOAT, 0, 0};
    SoundFile out(sf_open_fd(file.handle(), SFM_WRITE, &outFormat, SF_FALSE), sf_close);
    requireWritten(out != nullptr);
    const auto write = [&](const std::vector<float>& samples) {
        const auto count = sf_count_t(samples.size());
        requireWritten(sf_write_float(out.get(), samples.data(), count) == count);
    };

    std::vector<float> block(blockFrames * inFormat.channels);
    while (const sf_count_t frames = sf_readf_float(in.get(), block.data(), blockFrames))
        write(
            renderer.render(std::span(block).first(frames * inFormat.channels), inFormat.channels));
    if (sf_error(in.get()) != SF_ERR_NO_ERROR)
        throw Error(inPath.toStdString() + " is damaged.", "Export it again.");
    write(renderer.renderTail());
    requireWritten(sf_close(out.release()) == 0 && file.commit());

    if (std::ranges::max(renderer.takeLevels().clips) > 0)
        warn("The output passed full scale, so the limiter acted.");
}

} // namespace evenseat::board
