#include "app/formats/sound_file.h"

#include <QtEndian>

namespace evenseat {
namespace {

QIODevice& deviceAt(void* device) {
    return *static_cast<QIODevice*>(device);
}

sf_count_t seek(sf_count_t offset, int whence, void* user) {
    QIODevice& device = deviceAt(user);
    const qint64 origin = whence == SEEK_SET   ? 0
                          : whence == SEEK_CUR ? device.pos()
                                               : device.size();
    if (offset < -origin)
        return -1;
    return device.seek(origin + std::min<qint64>(offset, device.size() - origin)) ? device.pos()
                                                                                  : -1;
}

/// Programs that write to a pipe cannot know the size, and put one of these instead.
bool isPlaceholder(quint32 size) {
    return size == 0xFFFFFFFF || (size >= 0x7FFFE000 && size <= 0x80000000);
}

} // namespace

SoundFile openSoundFile(QIODevice& device, int mode, SF_INFO& info) {
    SF_VIRTUAL_IO io{
        .get_filelen = [](void* user) -> sf_count_t { return deviceAt(user).size(); },
        .seek = seek,
        .read = [](void* data, sf_count_t size, void* user) -> sf_count_t {
            return std::max<qint64>(deviceAt(user).read(static_cast<char*>(data), size), 0);
        },
        .write = [](const void* data, sf_count_t size, void* user) -> sf_count_t {
            return std::max<qint64>(deviceAt(user).write(static_cast<const char*>(data), size), 0);
        },
        .tell = [](void* user) -> sf_count_t { return deviceAt(user).pos(); }};
    device.seek(0);
    return {sf_open_virtual(&io, mode, &info, &device), sf_close};
}

bool isCutOff(QIODevice& device) {
    constexpr int fileHeaderBytes = 12;
    constexpr int chunkHeaderBytes = 8;
    constexpr int mostChunks = 1000;

    device.seek(0);
    const QByteArray kind = device.read(4);
    const bool bigEndian = kind == "RIFX" || kind == "FORM";
    if (!bigEndian && kind != "RIFF" && kind != "RF64")
        return false;

    qint64 start = fileHeaderBytes;
    for (int chunk = 0; chunk < mostChunks; ++chunk) {
        if (start + chunkHeaderBytes > device.size())
            return true;
        device.seek(start);
        const QByteArray header = device.read(chunkHeaderBytes).leftJustified(chunkHeaderBytes);
        const quint32 size = bigEndian ? qFromBigEndian<quint32>(header.constData() + 4)
                                       : qFromLittleEndian<quint32>(header.constData() + 4);
        start += chunkHeaderBytes;
        if (header.startsWith("ds64")) { // RF64 keeps its true sizes here, the file's first
            const QByteArray fileSize = device.read(8).leftJustified(8);
            return qFromLittleEndian<quint64>(fileSize.constData()) > quint64(device.size());
        }
        if (header.startsWith("data") || header.startsWith("SSND"))
            return !isPlaceholder(size) && start + size > device.size();
        start += qint64(size) + size % 2;
    }
    return false;
}

} // namespace evenseat
