#include "core/analysis/peaks.h"

namespace evenseat {
namespace {

constexpr double leastProminenceDb = 2;
constexpr double clusterOctaves = 1.0 / 24;
constexpr std::size_t mostPeaks = 20;

/// The lowest point on the way from a peak to higher ground, or to the curve's end.
template <typename Iterator>
double valleyAfter(const Iterator& peak, const Iterator& end) {
    const Iterator higher = std::find_if(peak, end, [&](double value) { return value > *peak; });
    return *std::min_element(peak, higher);
}

} // namespace

std::vector<ConditionPeak> findPeaks(const std::vector<double>& hz,
                                     const std::vector<double>& condition) {
    std::vector<ConditionPeak> candidates;
    for (std::ptrdiff_t point = 1; point + 1 < std::ssize(condition); ++point) {
        const double height = condition[point];
        if (height <= condition[point - 1] || height < condition[point + 1])
            continue;
        const double valley = std::max(valleyAfter(condition.begin() + point, condition.end()),
                                       valleyAfter(condition.rend() - point - 1, condition.rend()));
        if (gainToDb(height / valley) >= leastProminenceDb)
            candidates.push_back({hz[point], height, gainToDb(height / valley)});
    }

    // Prominence decides which count, since a ripple on a high slope is no place for a pick.
    std::ranges::sort(candidates, std::greater(), &ConditionPeak::prominenceDb);
    std::vector<ConditionPeak> peaks;
    for (const ConditionPeak& candidate : candidates) {
        const auto leader = std::ranges::find_if(peaks, [&](const ConditionPeak& peak) {
            return std::abs(std::log2(peak.hz / candidate.hz)) < clusterOctaves;
        });
        if (leader != peaks.end())
            ++leader->neighbours;
        else if (peaks.size() < mostPeaks)
            peaks.push_back(candidate);
    }
    std::ranges::sort(peaks, std::greater(), &ConditionPeak::condition);
    return peaks;
}

} // namespace evenseat
