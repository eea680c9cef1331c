#include "core/model/filters.h"

#include "core/base/error.h"
#include "core/model/design_settings.h"
#include "dsp_target/engine/filter_set.h"

namespace evenseat {

void validate(const Filters& filters) {
    const auto require = [](bool holds, const std::string& fault) {
        if (!holds)
            throw Error("The filters " + fault + ".", "Design them again.");
    };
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
}

} // namespace evenseat
