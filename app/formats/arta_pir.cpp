#include "app/formats/arta_pir.h"

#include "app/formats/files.h"

#include <QtEndian>

namespace evenseat {

Audio readArtaPir(const QString& path) {
    constexpr qint64 headerBytes = 80;
    constexpr qint64 sampleBytes = 4;
    const auto require = [&](bool holds, const std::string& fault) {
        if (!holds)
            throw Error(quotedPath(path) + " " + fault + ".",
                        "Save the impulse response from ARTA again.");
    };
    const QByteArray bytes =
        readStart(path, headerBytes + sampleBytes * qint64(maxResponseS * maxRateHz));
    require(bytes.size() >= headerBytes && bytes.startsWith(QByteArrayView("PIR\0", 4)),
            "is not an ARTA .pir file");
    const auto rateHz = qFromLittleEndian<qint32>(bytes.constData() + 24);
    const auto count = qFromLittleEndian<qint32>(bytes.constData() + 28);
    require(rateHz >= minRateHz && rateHz <= maxRateHz, "has a sample rate outside " +
                                                            numberText(minRateHz) + " to " +
                                                            numberText(maxRateHz) + " Hz");
    require(count > 0, "holds no samples");
    require(count <= maxResponseS * rateHz, "lasts over " + numberText(maxResponseS) + " s");
    require(headerBytes + sampleBytes * count <= bytes.size(), "is cut off");

    Samples samples(count);
    qFromLittleEndian<float>(bytes.constData() + headerBytes, count, samples.data());
    require(std::ranges::all_of(samples, [](float sample) { return std::isfinite(sample); }),
            "holds values that are not numbers");
    return {.rateHz = rateHz, .channels = {std::move(samples)}};
}

} // namespace evenseat
