#include "core/signal/resample.h"

#include <soxr.h>

#include <cmath>
#include <stdexcept>
#include <string>

namespace evenseat {

std::vector<float> resampleSignal(std::span<const float> samples, double fromHz, double toHz) {
    if (fromHz == toHz || samples.empty())
        return {samples.begin(), samples.end()};
    std::vector<float> result(std::size_t(std::ceil(double(samples.size()) * toHz / fromHz)));
    soxr_quality_spec_t quality = soxr_quality_spec(SOXR_HQ, SOXR_ROLLOFF_NONE);
    quality.passband_end = 0.95;
    std::size_t written = 0;
    const soxr_error_t error =
        soxr_oneshot(fromHz, toHz, 1, samples.data(), samples.size(), nullptr, result.data(),
                     result.size(), &written, nullptr, &quality, nullptr);
    if (error != nullptr)
        throw std::runtime_error(std::string("Resampling failed: ") + error);
    return result;
}

std::vector<float> resampleResponse(std::span<const float> samples, double fromHz, double toHz) {
    std::vector<float> result = resampleSignal(samples, fromHz, toHz);
    for (float& sample : result)
        sample *= float(fromHz / toHz);
    return result;
}

} // namespace evenseat
