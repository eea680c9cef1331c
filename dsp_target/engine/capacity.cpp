#include "dsp_target/engine/capacity.h"

#include <algorithm>
#include <cmath>

namespace evenseat::dsp {
namespace {

// Far above any real need, and low enough that no size overflows 32 bits.
constexpr int maxFrames = 1 << 20;

bool within(int value, int lowest, int highest) noexcept {
    return value >= lowest && value <= highest;
}

bool allFinite(std::span<const float> values) noexcept {
    return std::ranges::all_of(values, [](float value) { return std::isfinite(value); });
}

} // namespace

bool Capacity::isValid() const noexcept {
    return rateHz >= minRateHz && rateHz <= maxRateHz && within(inputs, 1, maxInputs) &&
           within(outputs, 1, maxOutputs) && within(latencyFrames, 0, maxFrames) &&
           within(bassTaps, 0, maxFrames) && within(driverTaps, 0, maxFrames);
}

const char* describe(LoadResult result) noexcept {
    switch (result) {
    case LoadResult::Ok:
        return "the filters fit";
    case LoadResult::Busy:
        return "the last change of filters is still fading";
    case LoadResult::Malformed:
        return "the filters have a sample rate or a size that no board plays";
    case LoadResult::WrongRate:
        return "the filters are for another sample rate";
    case LoadResult::TooLarge:
        return "the filters need more channels, taps or latency than there is room for";
    case LoadResult::NotFinite:
        return "the filters hold a value that is not a finite number";
    }
    return "";
}

LoadResult checkLayout(const FilterLayout& layout, const Capacity& capacity) noexcept {
    if (!within(layout.delayFrames, 0, maxFrames) ||
        !within(layout.driverDelayFrames, 0, maxFrames) || !Capacity::of(layout).isValid())
        return LoadResult::Malformed;
    if (layout.rateHz != capacity.rateHz)
        return LoadResult::WrongRate;
    if (layout.inputs > capacity.inputs || layout.outputs > capacity.outputs ||
        layout.latencyFrames() > capacity.latencyFrames || layout.bassTaps > capacity.bassTaps ||
        layout.driverTaps > capacity.driverTaps)
        return LoadResult::TooLarge;
    if (!std::isfinite(layout.gain) || !std::ranges::all_of(layout.direct, allFinite))
        return LoadResult::NotFinite;
    return LoadResult::Ok;
}

LoadResult checkFilters(const FilterSet& filters, const Capacity& capacity) noexcept {
    if (const LoadResult result = checkLayout(filters.layout, capacity); result != LoadResult::Ok)
        return result;
    if (filters.taps.size() != filters.layout.tapCount())
        return LoadResult::Malformed;
    return allFinite(filters.taps) ? LoadResult::Ok : LoadResult::NotFinite;
}

} // namespace evenseat::dsp
