#include "core/model/filters.h"

#include "core/base/error.h"
#include "core/model/design_settings.h"
#include "dsp_target/engine/filter_set.h"

namespace evenseat {

namespace {

void require(bool holds, const std::string& fault) {
    if (!holds)
        throw Error("The filters " + fault + ".", "Design them again.");
}

void validateParametric(const Filters& filters) {
    const ParametricFilters& parametric = *filters.parametric;
    const auto within = [](double value, double low, double high) {
        return value >= low && value <= high;
    };
    require(filters.bassTaps() == 0 && filters.drivers.empty() && filters.delayS == 0,
            "are both parametric and FIR");
    require(std::ssize(parametric.channels) == filters.outputs(), "lack a channel");
    require(within(parametric.rateHz, 16000, maxRateHz), "have an impossible sample rate");
    for (const ParametricChannel& channel : parametric.channels) {
        require(within(channel.gainDb, -100, 30) && within(channel.delayMs, 0, maxLatencyMs),
                "have an impossible gain or delay");
        require(std::ssize(channel.bands) <= maxParametricBands, "have too many bands");
        for (const PeakingBand& band : channel.bands)
            require(within(band.hz, 5, 1000) && within(band.gainDb, -30, 30) &&
                        within(band.q, 0.1, 100),
                    "have an impossible band");
    }
}

} // namespace

void validate(const Filters& filters) {
    constexpr int maxBassTaps = 4096;
    const auto isFinite = [](float value) { return std::isfinite(value); };

    require(filters.outputs() >= 1 && filters.outputs() <= maxSpeakers && filters.inputs() >= 1 &&
                filters.inputs() <= dsp::maxInputs,
            "have an impossible number of inputs or speakers");
    require(filters.bassTaps() <= maxBassTaps, "are too long");
    require(filters.delayS >= 0 && filters.delayS <= maxLatencyMs / 1000,
            "have an impossible delay");
    require(filters.gain > 0 && filters.gain <= 1, "have an impossible attenuation");
    for (const auto& output : filters.paths) {
        require(std::ssize(output) == filters.inputs(), "lack a path");
        for (const FilterPath& path : output) {
            require(std::ssize(path.bass) == filters.bassTaps(), "differ in length");
            require(isFinite(path.direct) && std::ranges::all_of(path.bass, isFinite),
                    "hold values that are not numbers");
        }
    }

    constexpr std::size_t longestDriver = 8192;
    const std::size_t driverTaps = filters.drivers.empty() ? 0 : filters.drivers.front().size();
    require(filters.drivers.empty() ||
                (std::ssize(filters.drivers) == filters.outputs() && driverTaps > 0),
            "lack a driver filter");
    require(driverTaps <= longestDriver, "are too long");
    require(filters.driverDelayS == 0 ||
                (filters.driverDelayS > 0 &&
                 filters.driverDelayS * Filters::driverRateHz < double(driverTaps) - 0.5),
            "have an impossible driver delay");
    for (const Samples& driver : filters.drivers) {
        require(driver.size() == driverTaps, "differ in length");
        require(std::ranges::all_of(driver, isFinite), "hold values that are not numbers");
    }
    if (filters.parametric)
        validateParametric(filters);
}

} // namespace evenseat
