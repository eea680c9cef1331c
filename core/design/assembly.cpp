#include "core/design/assembly.h"

#include "core/base/parallel.h"
#include "core/design/bin_matrices.h"
#include "core/numeric/statistics.h"
#include "core/playback/filter_response.h"

namespace evenseat {
namespace {

constexpr int inputs = 2;

/// A bass filter that matches the untouched path up to the top of the band, and then fades out.
std::vector<double> monoLowPass(const DesignProblem& problem) {
    BinMatrices cost(1, problem.grid.bins);
    Spectrum pull(problem.grid.bins);
    for (std::size_t bin = 0; bin < problem.grid.bins; ++bin) {
        const double fade = upperFade(problem.grid.hz(bin), problem.settings.band);
        // Mono in the band matters most; the shape of the fade least.
        const double weight = 0.05 + std::pow(fade, 16) + 0.3 * std::pow(1 - fade, 16);
        cost(0, 0)[bin] = weight * std::norm(problem.stages[bin]) + 1e-5;
        pull[bin] = weight * std::conj(problem.stages[bin]) * fade * problem.untouched[bin];
    }
    std::vector<double> taps(problem.taps);
    solveForTaps(cost, {pull}, problem.fft, 8, taps);
    return taps;
}

} // namespace

Filters assembleFilters(const DesignProblem& problem, const BassTaps& taps, int outputs) {
    Filters filters;
    filters.delayS = problem.delayS;
    filters.paths.assign(outputs, std::vector(inputs, FilterPath{.bass = Samples(problem.taps)}));

    const std::vector<double> lowPass = monoLowPass(problem);
    const std::vector<Speaker>& speakers = problem.bass.cabin.speakers;
    for (std::size_t speaker = 0; speaker < speakers.size(); ++speaker) {
        const int output = speakers[speaker].number - 1;
        for (int input = 0; input < inputs; ++input) {
            FilterPath& path = filters.paths[output][input];
            path.direct = output % inputs == input ? 1 : 0;
            for (std::size_t tap = 0; tap < problem.taps; ++tap)
                path.bass[tap] = float(taps.speakers[speaker][tap] / inputs +
                                       (1.0 / inputs - path.direct) * lowPass[tap]);
        }
    }

    const FilterResponse response(filters);
    std::vector<double> gains(speakers.size());
    parallelFor(gains.size(), [&](std::size_t speaker) {
        gains[speaker] = response.highestGain(speakers[speaker].number);
    });
    filters.gain = 1 / std::max(1.0, highest(gains));
    return filters;
}

} // namespace evenseat
