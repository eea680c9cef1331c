#include "core/score/moving_head.h"

#include "core/numeric/statistics.h"
#include "core/score/position_score.h"
#include "core/signal/fft.h"

namespace evenseat {
namespace {

/// Each sample's share of the energy within the band, over all positions.
std::vector<double> energyShares(const BassResponses& bass, Band band) {
    const RealFft fft(quickFftSize(bass.length()));
    const Spectrum bandPass =
        scoreBandPass({BassResponses::rateHz / double(fft.size()), fft.bins()}, band);
    std::vector<double> shares(fft.size());
    for (const std::vector<Samples>& row : bass.responses) {
        Samples together(bass.length());
        for (const Samples& path : row)
            std::ranges::transform(together, path, together.begin(), std::plus());
        Spectrum inBand(fft.bins());
        addProducts(inBand, fft.forward(together), bandPass);
        std::ranges::transform(shares, fft.inverse(inBand), shares.begin(),
                               [](double sum, double sample) { return sum + sample * sample; });
    }
    const double total = std::accumulate(shares.begin(), shares.end(), 1e-300);
    for (double& share : shares)
        share /= total;
    return shares;
}

std::vector<double> thirdOctavePowers(const Spectrum& path) {
    const double halfWidth = std::exp2(1.0 / 6);
    std::vector<double> sums(path.size() + 1);
    for (std::size_t bin = 0; bin < path.size(); ++bin)
        sums[bin + 1] = sums[bin] + std::norm(path[bin]);
    std::vector<double> powers(path.size());
    for (std::size_t bin = 0; bin < path.size(); ++bin) {
        const auto first = std::size_t(double(bin) / halfWidth);
        const std::size_t end = std::min(std::size_t(double(bin) * halfWidth) + 1, path.size());
        powers[bin] = (sums[end] - sums[first]) / double(end - first);
    }
    return powers;
}

} // namespace

double correlationOver(double distanceM, double hz) {
    const double radians = 2 * pi * hz * distanceM / speedOfSoundMps;
    return radians > 0 ? std::sin(radians) / radians : 1;
}

RandomResponses::RandomResponses(const BassResponses& bass, Band band) {
    constexpr std::size_t poolSize = 32; // with only a few, their luck biases every score
    const std::vector<double> shares = energyShares(bass, band);
    const RealFft fft(movementGrid.fftSize(BassResponses::rateHz));
    SeededRandom random(0, 0);
    std::vector<double> samples(shares.size());
    while (pool_.size() < poolSize) {
        for (std::size_t index = 0; index < samples.size(); ++index)
            samples[index] = std::copysign(std::sqrt(shares[index]), random.within(1));
        pool_.push_back(fft.forward(samples));
    }
}

std::span<const Complex> RandomResponses::draw(SeededRandom& random) const {
    // A shift in frequency gives another response with the same decay, and needs no transform.
    const Spectrum& response = pool_[std::size_t(random.between(0, double(pool_.size()) - 1e-6))];
    const auto shift = std::size_t(random.between(0, double(response.size() - movementGrid.bins)));
    return std::span(response).subspan(shift, movementGrid.bins);
}

MovingHead::MovingHead(const std::vector<Samples>& responses, double distanceM) {
    std::vector<double> correlations(movementGrid.bins);
    for (std::size_t bin = 0; bin < movementGrid.bins; ++bin)
        correlations[bin] = correlationOver(distanceM, movementGrid.hz(bin));
    for (const Samples& response : responses) {
        Spectrum& kept =
            kept_.emplace_back(movementGrid.spectrumOf(response, BassResponses::rateHz));
        std::vector<double>& unknown = unknown_.emplace_back(thirdOctavePowers(kept));
        for (std::size_t bin = 0; bin < movementGrid.bins; ++bin) {
            kept[bin] *= correlations[bin];
            unknown[bin] = std::sqrt(unknown[bin] * (1 - correlations[bin] * correlations[bin]));
        }
    }
}

Spectrum MovingHead::heard(const std::vector<Spectrum>& drives, double speedRatio,
                           const RandomResponses& responses, SeededRandom& random) const {
    const double step = 1 / speedRatio;
    const int bins = int(std::min(speedRatio, 1.0) * double(movementGrid.bins - 2));
    Spectrum sum(movementGrid.bins);
    Spectrum path(movementGrid.bins);
    for (std::size_t speaker = 0; speaker < drives.size(); ++speaker) {
        const std::span<const Complex> drawn = responses.draw(random);
        for (std::size_t bin = 0; bin < path.size(); ++bin)
            path[bin] = kept_[speaker][bin] + unknown_[speaker][bin] * drawn[bin];
        for (int bin = 0; bin < bins; ++bin) {
            const int below = int(bin * step);
            const double share = bin * step - below;
            sum[bin] +=
                drives[speaker][bin] * (path[below] + share * (path[below + 1] - path[below]));
        }
    }
    return sum;
}

} // namespace evenseat
