#include "app/formats/archive/zip_archive.h"

#include "app/formats/archive/manifest_value.h"
#include "app/formats/files.h"

#include <QFileInfo>

#include <zip.h>

namespace evenseat {
namespace {

// Room for a project that someone has zipped again with compression, but not for a zip bomb.
constexpr double alwaysAllowedBytes = 64 << 20;
constexpr double highestCompression = 50;

void require(bool succeeded) {
    if (!succeeded)
        throw Error("The project could not be packed.", "Free some memory and save again.");
}

} // namespace

ZipReader::ZipReader(const QString& path)
    : archive_(zip_open(path.toUtf8().constData(), ZIP_RDONLY, nullptr), zip_discard) {
    if (!archive_)
        throw Error("It is cut off, or is not an EvenSeat project.",
                    "Choose a whole .evenseat file, or a folder of responses.");
    double unpackedBytes = 0;
    zip_stat_t entry;
    for (zip_uint64_t index = 0; zip_stat_index(archive_.get(), index, 0, &entry) == 0; ++index)
        unpackedBytes += double(entry.size);
    if (unpackedBytes > alwaysAllowedBytes + highestCompression * double(QFileInfo(path).size()))
        throw damagedProject("it would unpack to far more than its own size");
    if (unpackedBytes > double(maxSamplesInMemory) * sizeof(float) + alwaysAllowedBytes)
        throw damagedProject("it holds over 2 GiB");
}

QByteArray ZipReader::read(const QString& name, qint64 maxBytes) const {
    zip_stat_t entry;
    if (zip_stat(archive_.get(), name.toUtf8().constData(), 0, &entry) != 0)
        throw damagedProject(name + " is missing");
    if (entry.size > zip_uint64_t(maxBytes))
        throw damagedProject(name + " is too large");

    const std::unique_ptr<zip_file_t, int (*)(zip_file_t*)> file(
        zip_fopen_index(archive_.get(), entry.index, 0), zip_fclose);
    QByteArray bytes(qsizetype(entry.size), Qt::Uninitialized);
    char beyond = 0; // reading past the end is what makes libzip compare the checksum
    if (!file || zip_fread(file.get(), bytes.data(), entry.size) != bytes.size() ||
        zip_fread(file.get(), &beyond, 1) != 0)
        throw damagedProject(name + " does not match its size or checksum");
    return bytes;
}

QByteArray zipped(const ZipEntries& entries) {
    const std::unique_ptr<zip_source_t, void (*)(zip_source_t*)> memory(
        zip_source_buffer_create(nullptr, 0, 0, nullptr), zip_source_free);
    require(memory != nullptr);
    std::unique_ptr<zip, void (*)(zip*)> archive(
        zip_open_from_source(memory.get(), ZIP_TRUNCATE, nullptr), zip_discard);
    require(archive != nullptr);
    zip_source_keep(memory.get()); // the archive lets go of it on closing

    for (const auto& [name, bytes] : entries) {
        zip_source_t* source = zip_source_buffer(archive.get(), bytes.data(), bytes.size(), 0);
        const zip_int64_t index = zip_file_add(archive.get(), name.toUtf8().constData(), source, 0);
        if (index < 0)
            zip_source_free(source);
        require(index >= 0 && zip_set_file_compression(archive.get(), index, ZIP_CM_STORE, 0) == 0);
    }
    require(zip_close(archive.get()) == 0);
    std::ignore = archive.release(); // closing has freed it

    zip_stat_t whole;
    require(zip_source_stat(memory.get(), &whole) == 0 && zip_source_open(memory.get()) == 0);
    QByteArray bytes(qsizetype(whole.size), Qt::Uninitialized);
    require(zip_source_read(memory.get(), bytes.data(), whole.size) == bytes.size());
    return bytes;
}

} // namespace evenseat
