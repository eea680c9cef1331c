#include "core/design/boost_limit.h"

#include "core/base/parallel.h"
#include "core/model/filters.h"
#include "core/numeric/statistics.h"
#include "core/playback/filter_response.h"

namespace evenseat {
namespace {

constexpr int shavingRounds = 30;
constexpr double marginDb = 0.03; // for peaks between the bins, and for the coarser level estimate

class BoostCheck {
public:
    explicit BoostCheck(const DesignProblem& problem)
        : problem_(problem), fft_(fineGrid.fftSize(Filters::bassRateHz)),
          untouched_(fineGrid.delay(problem.delayS)) {}

    double allowedGain(const BassTaps& taps) const {
        std::vector<Spectrum> drives;
        for (const std::vector<double>& own : taps.speakers)
            drives.push_back(problem_.driveOf(own));
        return problem_.ceiling *
               dbToGain(std::min(0.0, problem_.levelChangeDb(drives)) - marginDb);
    }

    bool holds(const BassTaps& taps) const {
        const double allowed = allowedGain(taps);
        return std::ranges::all_of(
            taps.speakers, [&](const auto& own) { return isWithin(driveOf(own), allowed); });
    }

    /// Takes what stands above `allowed` out of the taps. False if nothing does.
    bool shave(std::vector<double>& taps, double allowed) const {
        Spectrum excess = driveOf(taps);
        if (isWithin(excess, allowed))
            return false;
        // Short filters blur the cut, so it is made deeper than the peak is high.
        const double aim = std::max(0.985 * allowed, 1.0);
        const Spectrum& stages = fineStageResponse();
        for (std::size_t bin = 0; bin < excess.size(); ++bin) {
            const double gain = std::sqrt(std::norm(excess[bin]));
            excess[bin] *= gain > aim ? 2 * (1 - aim / gain) * std::conj(stages[bin]) : 0;
        }
        const std::vector<double> cut = fft_.inverse(excess);
        for (std::size_t tap = 0; tap < taps.size(); ++tap)
            taps[tap] -= cut[tap];
        return true;
    }

private:
    static bool isWithin(const Spectrum& drive, double allowed) {
        return std::ranges::all_of(
            drive, [&](Complex bin) { return std::norm(bin) <= allowed * allowed; });
    }

    Spectrum driveOf(const std::vector<double>& taps) const {
        Spectrum drive = fft_.forward(taps);
        const Spectrum& stages = fineStageResponse();
        for (std::size_t bin = 0; bin < drive.size(); ++bin)
            drive[bin] = drive[bin] * stages[bin] + untouched_[bin];
        return drive;
    }

    const DesignProblem& problem_;
    RealFft fft_;
    Spectrum untouched_;
};

BassTaps scaled(BassTaps taps, double share) {
    for (std::vector<double>& own : taps.speakers)
        for (double& tap : own)
            tap *= share;
    return taps;
}

} // namespace

void enforceBoostLimit(const DesignProblem& problem, BassTaps& taps) {
    const BoostCheck check(problem);
    for (int round = 0; round < shavingRounds; ++round) {
        const double allowed = check.allowedGain(taps);
        std::vector<char> shaved(taps.speakers.size());
        parallelFor(shaved.size(), [&](std::size_t speaker) {
            shaved[speaker] = char(check.shave(taps.speakers[speaker], allowed));
        });
        if (std::ranges::count(shaved, 1) == 0) {
            return;
        }
    }

    double safe = 0; // doing nothing boosts nothing
    double unsafe = 1;
    while (unsafe - safe > 0.002) {
        const double share = (safe + unsafe) / 2;
        (check.holds(scaled(taps, share)) ? safe : unsafe) = share;
    }
    taps = scaled(taps, safe);
}

} // namespace evenseat
