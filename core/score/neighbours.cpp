#include "core/score/neighbours.h"

#include "core/numeric/matrix.h"
#include "core/score/moving_head.h"

#include <algorithm>
#include <array>
#include <cmath>
#include <numeric>

namespace evenseat {
namespace {

constexpr FrequencyGrid signatureGrid{2, 151};
constexpr double signatureFromHz = 100;
constexpr double seatWidthM = 0.37; // the next seat appears 55 cm away or more
constexpr double headReachM = 0.28;
constexpr std::size_t mostNeighbours = 16;
constexpr double halfCoveredSpreadM = 0.0225;

/// A position's paths in the upper bass, in a vector of length 1 where all frequencies count alike.
Spectrum signatureOf(const std::vector<Samples>& responses) {
    const FrequencyGrid& grid = signatureGrid;
    const std::size_t first = grid.binFrom(signatureFromHz);
    std::vector<Spectrum> paths;
    for (const Samples& response : responses)
        paths.push_back(grid.spectrumOf(response, BassResponses::rateHz));
    Spectrum signature;
    for (std::size_t bin = first; bin < grid.bins; ++bin) {
        double power = 1e-300;
        for (const Spectrum& path : paths)
            power += std::norm(path[bin]);
        for (const Spectrum& path : paths)
            signature.push_back(path[bin] / std::sqrt(power * double(grid.bins - first)));
    }
    return signature;
}

double likenessOf(const Spectrum& signature, const Spectrum& other) {
    Complex correlation;
    for (std::size_t index = 0; index < signature.size(); ++index)
        correlation += signature[index] * std::conj(other[index]);
    return std::abs(correlation);
}

/// Turns a likeness into the distance that gives it in a diffuse field, up to 60 cm.
class DistanceScale {
public:
    DistanceScale() {
        const std::size_t first = signatureGrid.binFrom(signatureFromHz);
        for (std::size_t step = 0; step < likenesses_.size(); ++step)
            for (std::size_t bin = first; bin < signatureGrid.bins; ++bin)
                likenesses_[step] += correlationOver(double(step) * stepM, signatureGrid.hz(bin)) /
                                     double(signatureGrid.bins - first);
    }

    double distanceM(double likeness) const {
        const auto below = std::lower_bound(likenesses_.begin() + 1, likenesses_.end() - 1,
                                            likeness, std::greater());
        const double share = std::clamp((below[-1] - likeness) / (below[-1] - *below), 0.0, 1.0);
        // The likeness falls with the square of a short distance.
        const auto step = double(below - likenesses_.begin());
        return stepM * std::sqrt(std::lerp((step - 1) * (step - 1), step * step, share));
    }

private:
    static constexpr double stepM = 0.02;
    std::array<double, 31> likenesses_{};
};

Eigen::MatrixXd distancesM(const BassResponses& bass) {
    std::vector<Spectrum> signatures;
    std::ranges::transform(bass.responses, std::back_inserter(signatures), signatureOf);
    const DistanceScale scale;
    const Eigen::Index count = std::ssize(signatures);
    Eigen::MatrixXd distances = Eigen::MatrixXd::Zero(count, count);
    for (Eigen::Index row = 0; row < count; ++row)
        for (Eigen::Index other = 0; other < row; ++other)
            distances(row, other) = distances(other, row) =
                scale.distanceM(likenessOf(signatures[row], signatures[other]));
    return distances;
}

/// The points' summed squared offsets along each of their three principal axes, by classical
/// multidimensional scaling. Space has no fourth axis, so what shows there is error, and is taken
/// off.
std::array<double, 3> spreadsM2(const Eigen::MatrixXd& distances) {
    Eigen::MatrixXd gram = -0.5 * distances.cwiseAbs2();
    gram.rowwise() -= gram.colwise().mean().eval();
    gram.colwise() -= gram.rowwise().mean().eval();
    std::vector<double> spreads(4);
    for (const Complex value : eigenParts(gram.cast<Complex>()).values)
        spreads.push_back(value.real());
    std::ranges::sort(spreads, std::greater());
    return {spreads[0] - spreads[3], spreads[1] - spreads[3], spreads[2] - spreads[3]};
}

/// A design has seen how the sound changes along the axes that its positions span, but not across.
double uncoveredMovementM(const Eigen::MatrixXd& distances, Eigen::Index row) {
    std::vector<Eigen::Index> nearest(distances.rows());
    std::iota(nearest.begin(), nearest.end(), 0);
    const auto apartM = [&](Eigen::Index other) { return distances(row, other); };
    std::erase_if(nearest, [&](Eigen::Index other) { return apartM(other) > headReachM; });
    std::ranges::sort(nearest, {}, apartM);
    nearest.resize(std::min(nearest.size(), mostNeighbours));

    double uncoveredAxes = 0;
    for (const double spreadM2 : spreadsM2(distances(nearest, nearest)))
        uncoveredAxes +=
            1 / (1 + std::pow(spreadM2 / (halfCoveredSpreadM * halfCoveredSpreadM), 2));
    return headMovementM * std::sqrt(uncoveredAxes / 3);
}

} // namespace

std::vector<Neighbours> neighboursOfEach(const BassResponses& bass) {
    const Eigen::MatrixXd distances = distancesM(bass);
    const std::vector<Position>& positions = bass.cabin.positions;
    std::vector<Neighbours> neighbours(positions.size());
    for (Eigen::Index row = 0; row < distances.rows(); ++row) {
        neighbours[row].uncoveredMovementM = uncoveredMovementM(distances, row);
        for (Eigen::Index other = 0; other < distances.cols(); ++other)
            neighbours[row].inSeat += int(distances(row, other) < seatWidthM ||
                                          positions[row].seat == positions[other].seat);
    }
    return neighbours;
}

} // namespace evenseat
