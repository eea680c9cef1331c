#include "core/model/design_settings.h"

#include "core/base/error.h"

namespace evenseat {

void validate(const DesignSettings& settings) {
    const Band& band = settings.band;
    const std::string bandText = numberText(band.lowHz) + " to " + numberText(band.highHz) + " Hz";
    if (!widestBand.contains(band.lowHz) || !widestBand.contains(band.highHz))
        throw Error("The band " + bandText + " reaches past what can be equalized for many seats.",
                    "Keep it within " + numberText(widestBand.lowHz) + " to " +
                        numberText(widestBand.highHz) + " Hz.");
    if (band.octaves() < minBandOctaves - 0.02) // 40 to 50 Hz counts as a third of an octave
        throw Error("The band " + bandText + " is too narrow or upside down.",
                    "Put its top at least a third of an octave above its bottom.");

    if (std::ssize(settings.picksHz) > maxPicks)
        throw Error("There are " + std::to_string(settings.picksHz.size()) + " picks.",
                    "Keep at most " + std::to_string(maxPicks) + ".");
    for (const double hz : settings.picksHz)
        if (!band.contains(hz))
            throw Error("The pick at " + numberText(hz) + " Hz is outside the band, " + bandText +
                            ".",
                        "Move or remove the pick, or widen the band.");

    if (const auto db = settings.maxBoostDb; db && !(*db >= 0 && *db <= highestBoostLimitDb))
        throw Error("The boost limit of " + numberText(*db) + " dB is out of range.",
                    "Choose 0 to " + numberText(highestBoostLimitDb) + " dB.");
    if (const auto ms = settings.latencyMs; ms && !(*ms >= minLatencyMs && *ms <= maxLatencyMs))
        throw Error("The latency of " + numberText(*ms) + " ms is out of range.",
                    "Choose " + numberText(minLatencyMs) + " to " + numberText(maxLatencyMs) +
                        " ms.");
}

} // namespace evenseat
