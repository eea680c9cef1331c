#include "measurement/excitation.h"

#include "core/base/error.h"
#include "core/base/units.h"
#include "measurement/mls.h"

namespace evenseat {
namespace {

constexpr double leadInS = 0.25; // for the stream to settle
constexpr double usualPeriodS = 1;

void checkRange(double value, double low, double high, const std::string& what,
                const std::string& unit = {}) {
    if (!(value >= low && value <= high))
        throw Error("The " + what + " is " + numberText(value) + unit + ".",
                    "Choose from " + numberText(low) + " to " + numberText(high) + unit + ".");
}

int usualOrder(double rateHz) {
    return std::max(minMlsOrder, int(std::ceil(std::log2(usualPeriodS * rateHz + 1))));
}

} // namespace

std::size_t Excitation::turnStart(std::size_t turn) const {
    // The pause keeps one speaker's periods out of step with the next one's.
    const std::size_t pause = period.size() / 8;
    return std::size_t(leadInS * rateHz) + turn * ((averagedPeriods + 1) * period.size() + pause);
}

std::size_t Excitation::frames() const {
    return turnStart(outputs.size()) + std::size_t(maxLatencyS * rateHz);
}

Excitation planExcitation(const MeasureSettings& settings, double defaultRateHz) {
    const double rateHz = settings.rateHz.value_or(defaultRateHz);
    checkRange(rateHz, minRateHz, maxRateHz, "sample rate", " Hz");
    checkRange(settings.levelDb, minLevelDb, maxLevelDb, "level", " dB");
    checkRange(settings.periods, 1, maxPeriods, "number of periods");
    const int order = settings.mlsOrder.value_or(usualOrder(rateHz));
    checkRange(order, minMlsOrder, maxMlsOrder, "MLS order");

    Samples period = maximumLengthSequence(order);
    const double periodS = double(period.size()) / rateHz;
    if (periodS > maxResponseS)
        throw Error("One period of that MLS order lasts " + numberText(periodS) + " s.",
                    "Choose an order that lasts at most " + numberText(maxResponseS) + " s.");
    const auto amplitude = float(dbToGain(settings.levelDb));
    for (float& sample : period)
        sample *= amplitude;
    return {rateHz, settings.outputs, std::move(period), settings.periods};
}

Playback playbackOf(const Excitation& excitation) {
    Samples burst;
    for (int count = 0; count <= excitation.averagedPeriods; ++count)
        burst.insert(burst.end(), excitation.period.begin(), excitation.period.end());
    Playback playback{excitation.rateHz, excitation.frames(), {}};
    for (std::size_t turn = 0; turn < excitation.outputs.size(); ++turn)
        playback.clips.push_back({excitation.outputs[turn], excitation.turnStart(turn), burst});
    return playback;
}

} // namespace evenseat
