#include "core/signal/octave_smoother.h"

#include "core/numeric/statistics.h"

namespace evenseat {

OctaveSmoother::OctaveSmoother(const FrequencyGrid& grid, std::span<const double> centresHz,
                               double widthOctaves) {
    const double halfWidth = std::exp2(widthOctaves / 2);
    for (const double hz : centresHz) {
        const std::size_t first = std::min(grid.binFrom(hz / halfWidth), grid.bins - 1);
        windows_.push_back({first, std::max(grid.binFrom(hz * halfWidth), first + 1)});
    }
}

std::vector<double> OctaveSmoother::levelsDb(std::span<const Complex> spectrum) const {
    std::vector<double> levels;
    levels.reserve(windows_.size());
    for (const auto [first, end] : windows_) {
        double power = 0;
        for (std::size_t bin = first; bin < end; ++bin)
            power += std::norm(spectrum[bin]);
        levels.push_back(powerToDb(power / double(end - first)));
    }
    return levels;
}

double OctaveSmoother::meanLevelDb(std::span<const Complex> spectrum) const {
    return mean(levelsDb(spectrum));
}

OctaveSmoother scoreSmoother(const FrequencyGrid& grid, Band band) {
    return {grid, logSpacedHz(band, 48), 1.0 / 6};
}

} // namespace evenseat
