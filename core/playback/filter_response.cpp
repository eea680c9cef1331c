#include "core/playback/filter_response.h"

#include "core/numeric/statistics.h"
#include "core/playback/stage_response.h"

namespace evenseat {

const Spectrum& fineStageResponse() {
    static const Spectrum response = stageResponse(fineGrid, designRateHz);
    return response;
}

FilterResponse::FilterResponse(const Filters& filters)
    : filters_(filters), delay_(fineGrid.delay(filters.delayS)) {}

Spectrum FilterResponse::responseOf(const FilterPath& path) const {
    const Spectrum& stages = fineStageResponse();
    Spectrum response = fineGrid.spectrumOf(path.bass, Filters::bassRateHz);
    for (std::size_t bin = 0; bin < response.size(); ++bin)
        response[bin] = response[bin] * stages[bin] + double(path.direct) * delay_[bin];
    return response;
}

Spectrum FilterResponse::path(int speaker, int input) const {
    return responseOf(speaker <= filters_.outputs() ? filters_.paths[speaker - 1][input]
                                                    : FilterPath());
}

Spectrum FilterResponse::drive(int speaker) const {
    FilterPath sum{.bass = Samples(filters_.bassTaps())};
    if (speaker <= filters_.outputs()) {
        for (const FilterPath& path : filters_.paths[speaker - 1]) {
            sum.direct += path.direct;
            for (std::size_t tap = 0; tap < sum.bass.size(); ++tap)
                sum.bass[tap] += path.bass[tap];
        }
    }
    return responseOf(sum);
}

double FilterResponse::highestGain(int speaker) const {
    std::vector<double> gain(fineGrid.bins);
    for (int input = 0; input < filters_.inputs(); ++input) {
        const Spectrum response = path(speaker, input);
        for (std::size_t bin = 0; bin < gain.size(); ++bin)
            gain[bin] += std::sqrt(std::norm(response[bin]));
    }
    return highest(gain);
}

} // namespace evenseat
