#include "core/analysis/peak_warnings.h"

#include <map>

namespace evenseat {
namespace {

bool areAligned(std::span<const PathPeak> peaks) {
    constexpr double toleranceS = 25e-6; // a sample at 44.1 kHz, or 9 mm
    const auto [first, last] = std::ranges::minmax(peaks, {}, &PathPeak::timeS);
    return last.timeS - first.timeS <= toleranceS;
}

bool areNormalized(std::span<const PathPeak> peaks) {
    const auto [least, most] = std::ranges::minmax(peaks, {}, &PathPeak::level);
    // A peak that was scaled to 1 may lie between samples.
    if (most.level <= least.level * dbToGain(0.05) || (least.level >= 0.9 && most.level <= 1.001))
        return true;
    // A file with a channel for each microphone is normalized as a whole.
    std::map<int, double> bySpeaker;
    for (const PathPeak& peak : peaks)
        bySpeaker[peak.speaker] = std::max(bySpeaker[peak.speaker], peak.level);
    return bySpeaker.size() > 1 && std::ranges::all_of(bySpeaker, [top = most.level](auto own) {
               return top <= own.second * dbToGain(0.002);
           });
}

} // namespace

std::size_t peakIndexOf(std::span<const float> samples) {
    return std::size_t(
        std::ranges::max_element(samples, {}, [](float sample) { return std::abs(sample); }) -
        samples.begin());
}

std::vector<std::string> peakWarnings(std::span<const PathPeak> peaks) {
    std::vector<std::string> warnings;
    if (peaks.size() < 2)
        return warnings;
    if (areAligned(peaks))
        warnings.push_back(
            std::string("Every response peaks at the same time, as if aligned by REW's default WAV "
                        "export. The delays between speakers are then lost, and filters will not "
                        "do what is predicted. ") +
            rewExportAdvice);
    if (areNormalized(peaks))
        warnings.emplace_back(
            "Every speaker's response peaks at the same level, as if normalized by REW's default "
            "WAV export. The levels between speakers and seats are then lost. Export them again "
            "as text, or as 32-bit float WAV without normalizing.");
    return warnings;
}

std::vector<std::string> peakWarnings(const Measurement& measurement) {
    if (measurement.origin != Origin::Imported)
        return {};
    std::vector<PathPeak> peaks;
    for (const auto& row : measurement.responses) {
        int speaker = 0;
        for (const Samples& path : row)
            if (const std::size_t index = peakIndexOf(path); index < path.size())
                peaks.push_back(
                    {++speaker, double(index) / measurement.rateHz, std::abs(path[index])});
    }
    return peakWarnings(peaks);
}

} // namespace evenseat
