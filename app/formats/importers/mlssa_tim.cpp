#include "app/formats/files.h"
#include "app/formats/importers/importers.h"

#include <QtEndian>

namespace evenseat {
namespace {

constexpr char timeSignature[] = "\xcd\xab\xff\xff";
constexpr char spectrumSignature[] = "\xde\xbc\xff\xff";
constexpr qint64 headerBytes = 14;
// After the samples come a title, a comment and the setup, all of which may be absent.
constexpr qint64 stimulusOffset = 80 + 60 + 34;
constexpr qint64 maxBytes = headerBytes + 4 * maxResponseSamples + stimulusOffset + 4;

bool recognizes(const QByteArray& start) {
    return start.startsWith(timeSignature) || start.startsWith(spectrumSignature);
}

} // namespace

ResponseFile parseMlssaTim(const QByteArray& bytes, const QString& name) {
    const std::string remedy =
        "Save the impulse response from MLSSA's time domain, as a .TIM file.";
    if (bytes.startsWith(spectrumSignature))
        throw Error(quotedPath(name) + " is an MLSSA .FRQ spectrum, which is not read.", remedy);
    if (bytes.size() < headerBytes || !bytes.startsWith(timeSignature))
        throw Error(quotedPath(name) + " is not an MLSSA .TIM file.", remedy);

    constexpr double floatPrecision = 2e-7;
    const double intervalMs = qFromLittleEndian<float>(bytes.constData() + 6);
    const qint64 count = qFromLittleEndian<quint32>(bytes.constData() + 10);
    ResponseFile file{{.rateHz = rateOfInterval(intervalMs / 1000, floatPrecision)}};
    requireWithinLimits(file.rateHz, double(count), name);
    file.channels.push_back(floatsAt(bytes, headerBytes, count, name));
    if (const qint64 at = headerBytes + 4 * count + stimulusOffset; at + 4 <= bytes.size())
        if (const auto stimulus = qFromLittleEndian<float>(bytes.constData() + at);
            std::isnormal(stimulus))
            file.calibrationDb = -gainToDb(stimulus);
    return file;
}

ImportFormat mlssaTimFormat() {
    return {
        .name = "mlssa-tim",
        .title = "MLSSA impulse response",
        .suffixes = "tim",
        .holdsDecibels = false,
        .recognizes = recognizes,
        .read = [](const QString& path) { return parseMlssaTim(readStart(path, maxBytes), path); }};
}

} // namespace evenseat
