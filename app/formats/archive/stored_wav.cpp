#include "app/formats/archive/sections.h"
#include "app/formats/audio_file.h"

namespace evenseat {

std::vector<Samples> readStoredWav(const ZipReader& archive, const QString& name, int channels,
                                   int rateHz) {
    constexpr qint64 headerRoom = 4096;
    const qint64 maxBytes = qint64(maxResponseS * rateHz * channels * sizeof(float)) + headerRoom;
    const QByteArray bytes = archive.read(name, maxBytes);
    AudioReader reader(bytes, name);
    // Anything but plain floats could take more memory than the archive has declared.
    const bool compressed = reader.frames() > bytes.size() / channels / qint64(sizeof(float));
    if (reader.channels() != channels || reader.rateHz() != rateHz || compressed)
        throw damagedProject(name + " is not the float WAV that the manifest describes");
    return reader.readAll(maxResponseS + 1).channels;
}

} // namespace evenseat
