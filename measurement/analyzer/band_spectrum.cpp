#include "measurement/analyzer/band_spectrum.h"

#include <numeric>

namespace evenseat {
namespace {

constexpr int slicesPerOctave = 48;
constexpr double sliceOriginHz = 1000;

double sliceStartHz(int slice) {
    return sliceOriginHz * std::exp2(double(slice) / slicesPerOctave);
}

double slicesUpTo(double hz) {
    return slicesPerOctave * std::log2(hz / sliceOriginHz);
}

} // namespace

BandSpectrum::BandSpectrum(std::span<const double> binPowers, double stepHz, Band range)
    : firstSlice_(int(std::ceil(slicesUpTo(range.lowHz)))) {
    const double topHz = std::min(range.highHz, stepHz * double(binPowers.size() - 1));
    for (int slice = firstSlice_; sliceStartHz(slice + 1) <= topHz; ++slice) {
        // In these units, a bin reaches from its index to the next.
        const double from = sliceStartHz(slice) / stepHz + 0.5;
        const double to = sliceStartHz(slice + 1) / stepHz + 0.5;
        double& power = powers_.emplace_back();
        for (auto bin = std::size_t(from); double(bin) < to; ++bin)
            power += binPowers[bin] * (std::min(to, double(bin + 1)) - std::max(from, double(bin)));
    }
}

void BandSpectrum::add(const BandSpectrum& other, double share) {
    firstSlice_ = other.firstSlice_;
    powers_.resize(other.powers_.size());
    for (std::size_t index = 0; index < powers_.size(); ++index)
        powers_[index] += share * other.powers_[index];
}

LevelCurve BandSpectrum::levels(int bandsPerOctave) const {
    const int width = slicesPerOctave / bandsPerOctave;
    LevelCurve curve;
    for (int index = 0; index + width <= std::ssize(powers_); ++index) {
        const int centre = firstSlice_ + index + width / 2;
        if (centre % width != 0)
            continue;
        const auto first = powers_.begin() + index;
        curve.hz.push_back(sliceStartHz(centre));
        curve.db.push_back(powerToDb(std::accumulate(first, first + width, 0.0)));
    }
    return curve;
}

std::vector<double> excessDb(const LevelCurve& heard, const LevelCurve& reference, Band band) {
    std::vector<double> excess;
    for (std::size_t point = 0; point < heard.hz.size(); ++point)
        if (band.contains(heard.hz[point]))
            excess.push_back(heard.db[point] - reference.dbAt(heard.hz[point]));
    return excess;
}

} // namespace evenseat
