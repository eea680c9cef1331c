#include "core/design/problem.h"

#include "core/base/parallel.h"
#include "core/model/filters.h"
#include "core/numeric/statistics.h"
#include "core/playback/stage_response.h"
#include "core/signal/octave_smoother.h"

namespace evenseat {
namespace {

constexpr double fadeOctaves = 1.0 / 3;

double fadeAt(double octavesOutside) {
    return std::pow(std::cos(pi / 2 * std::clamp(octavesOutside / fadeOctaves, 0.0, 1.0)), 2);
}

/// 0.68 s fits every board; a long latency needs more, or little would be left after it.
std::size_t tapsFor(double delayS) {
    return delayS <= 0.3 ? 1024 : 2048;
}

} // namespace

double upperFade(double hz, Band band) {
    return fadeAt(std::log2(std::max(hz, 1.0) / band.highHz));
}

DesignProblem::DesignProblem(const BassResponses& all, const DesignSettings& given)
    : settings(given), bass(subset(all, given.speakers, given.positions)),
      delayS(std::floor(*given.latencyMs / 1000 * Filters::bassRateHz + 1e-6) /
             Filters::bassRateHz),
      taps(tapsFor(delayS)),
      fft(taps + 2048), grid{Filters::bassRateHz / double(fft.size()), fft.bins()},
      ceiling(dbToGain(*given.maxBoostDb)), limits(bass, given), room(bass.responses.size()),
      untouched(grid.delay(delayS)), stages(stageResponse(grid, designRateHz)) {
    const Band band = settings.band;
    requireMeasured(bass, band);
    for (std::size_t bin = 0; bin < grid.bins; ++bin) {
        const double hz = std::max(grid.hz(bin), band.lowHz / 4);
        fade.push_back(upperFade(hz, band) * fadeAt(std::log2(band.lowHz / hz)));
        perOctave.push_back(grid.stepHz / hz / std::log(band.highHz / band.lowHz));
    }

    parallelFor(positions(), [&](std::size_t position) {
        for (const Samples& path : bass.responses[position])
            room[position].push_back(grid.spectrumOf(path, BassResponses::rateHz));
    });
    const double scale = dbToGain(-levelChangeDb(std::vector(speakers(), untouched)));
    for (auto& row : room)
        for (Spectrum& path : row)
            for (Complex& bin : path)
                bin *= scale;
}

Spectrum DesignProblem::driveOf(std::span<const double> speakerTaps) const {
    Spectrum drive = fft.forward(speakerTaps);
    for (std::size_t bin = 0; bin < grid.bins; ++bin)
        drive[bin] = drive[bin] * stages[bin] + untouched[bin];
    return drive;
}

Spectrum DesignProblem::heardAt(std::size_t position, const std::vector<Spectrum>& drives) const {
    Spectrum heard(grid.bins);
    for (std::size_t speaker = 0; speaker < speakers(); ++speaker)
        for (std::size_t bin = 0; bin < grid.bins; ++bin)
            heard[bin] += room[position][speaker][bin] * drives[speaker][bin];
    return heard;
}

double DesignProblem::levelChangeDb(const std::vector<Spectrum>& drives) const {
    const OctaveSmoother smoother = scoreSmoother(grid, settings.band);
    std::vector<double> levelsDb(positions());
    parallelFor(positions(), [&](std::size_t position) {
        levelsDb[position] = smoother.meanLevelDb(heardAt(position, drives));
    });
    return mean(levelsDb);
}

} // namespace evenseat
