#include "measurement/timing/timing.h"

#include "core/base/parallel.h"
#include "core/numeric/statistics.h"

namespace evenseat {
namespace {

constexpr std::size_t maxDriftRecordings = 3;
constexpr std::size_t groupBins = 16; // the bins over which coherence is estimated
constexpr double minCoherence = 0.5;  // noise alone reaches it in one group of 30,000
constexpr double maxCoherence = 0.9999;
constexpr double sameSoundSimilarity = 0.97;
constexpr double harmlessSlipS = 60e-6; // 2 cm of air
constexpr double clearPeak = 0.4;       // a jump leaves about half of the spectrum on either side

struct Estimate {
    double value = 0;
    double error = 0;
    double similarity = 0; ///< 1 if the sound repeats exactly, as far as noise lets that be seen
    bool isClear = false;  ///< much of the spectrum has this lag, so it is no accident of noise
};

/// The cross-spectrum of two spectra, summed over neighbouring bins.
struct Group {
    Complex cross;
    double power = 0; ///< the geometric mean of the two

    double coherence() const { return power > 0 ? std::norm(cross / power) : 0; }
};

/// Estimates the lag between two segments of a recording, a period long, that hold the same sound.
class LagEstimator {
public:
    LagEstimator(const Samples& recording, std::size_t first, const Schedule& schedule)
        : recording_(recording), rateHz_(schedule.rateHz), fft_(schedule.periodFrames + 1),
          first_(spectrumAt(first)) {}

    /// How many frames after `second` the sound repeats.
    std::optional<Estimate> lagAt(std::size_t second, const TestSignal& signal) const {
        const auto [whole, peak] = wholeLag(spectrumAt(second), signal);
        const Spectrum other = spectrumAt(second + whole);
        Estimate lag;
        // From the bass upward, so that the phase never wraps.
        for (const std::size_t bins : {fft_.bins() / 16, fft_.bins() / 4, fft_.bins()})
            lag = refined(other, bins, lag.value);
        if (lag.error == 0)
            return std::nullopt;
        // A door slam can pull the phase slope away from the peak.
        const bool isClear = peak > clearPeak && std::abs(lag.value) / rateHz_ < shortestJumpS / 2;
        return Estimate{double(whole) + lag.value, lag.error, lag.similarity, isClear};
    }

private:
    Spectrum spectrumAt(std::size_t start) const {
        std::vector<double> segment(fft_.size());
        for (std::size_t frame = 0; frame < segment.size() && start + frame < recording_.size();
             ++frame)
            segment[frame] = recording_[start + frame];
        // Taper the ends, or the sharp edges would correlate at zero lag.
        const double centre = mean(segment);
        const double edge = double(segment.size()) / 32;
        for (std::size_t frame = 0; frame < segment.size(); ++frame)
            segment[frame] = (segment[frame] - centre) *
                             smoothStep(double(std::min(frame, segment.size() - frame)) / edge);
        return fft_.forward(segment);
    }

    Group groupAt(const Spectrum& other, std::size_t start, double lag) const {
        Group group;
        double own = 0;
        const Complex step = delayResponse(1 / double(fft_.size()), -lag);
        Complex turn = delayResponse(double(start) / double(fft_.size()), -lag);
        for (std::size_t bin = start; bin < start + groupBins; ++bin, turn *= step) {
            group.cross += other[bin] * std::conj(first_[bin]) * turn;
            group.power += std::norm(other[bin]);
            own += std::norm(first_[bin]);
        }
        group.power = std::sqrt(group.power * own);
        return group;
    }

    /// The lag in whole frames and the height of its peak, by a phase-transform cross-correlation
    /// weighted by the test signal's spectrum, so that neither a resonance nor hum can dominate.
    std::pair<std::ptrdiff_t, double> wholeLag(const Spectrum& other,
                                               const TestSignal& signal) const {
        Spectrum cross(signal.spectrum.size());
        double weights = 0;
        for (std::size_t bin = 0; bin < cross.size(); ++bin) {
            const Complex product = other[bin] * std::conj(first_[bin]);
            const double weight = std::norm(signal.spectrum[bin]);
            cross[bin] = product * weight / std::sqrt(std::norm(product) + 1e-60);
            weights += weight;
        }
        const std::vector<double> correlation = fft_.inverse(cross);
        const auto peak = std::ptrdiff_t(indexOfHighest(correlation));
        const auto size = std::ptrdiff_t(fft_.size());
        return {peak < size / 2 ? peak : peak - size,
                correlation[peak] * double(size) / (2 * weights)};
    }

    /// Refines the lag from the phase slope, each group weighted by the inverse of its variance.
    Estimate refined(const Spectrum& other, std::size_t bins, double lag) const {
        double moment = 0;
        double information = 0;
        double inPhase = 0;
        double power = 0;
        for (std::size_t start = 1; start + groupBins < bins; start += groupBins) {
            const Group group = groupAt(other, start, lag);
            const double coherence = std::min(group.coherence(), maxCoherence);
            if (coherence < minCoherence)
                continue;
            inPhase += group.cross.real();
            power += group.power;
            const double weight = 2 * groupBins * coherence / (1 - coherence);
            const double slope = 2 * pi * (double(start) + groupBins / 2.0) / double(fft_.size());
            moment -= weight * slope * std::arg(group.cross);
            information += weight * slope * slope;
        }
        if (information == 0)
            return {lag, 0};
        return {lag + moment / information, 1 / std::sqrt(information), inPhase / power};
    }

    const Samples& recording_;
    double rateHz_;
    RealFft fft_;
    Spectrum first_;
};

/// The drift between two places in a recording that hold the same sound.
struct Repeat {
    Estimate drift;
    double apartS = 0;
};

/// The median, with an error that also covers how much the estimates disagree.
std::optional<Estimate> consensus(const std::vector<Repeat>& repeats) {
    std::vector<double> values;
    std::vector<double> errors;
    std::vector<double> similarities;
    for (const Repeat& repeat : repeats) {
        values.push_back(repeat.drift.value);
        errors.push_back(repeat.drift.error);
        similarities.push_back(repeat.drift.similarity);
    }
    if (values.empty())
        return std::nullopt;
    const double centre = median(values);
    for (double& value : values)
        value = std::abs(value - centre);
    return Estimate{centre, std::max(median(errors), median(values)), highest(similarities)};
}

struct Comparison {
    const Turn* turn;
    std::size_t first;
    std::size_t second;
};

std::vector<Repeat> repeatsOf(const std::vector<Comparison>& comparisons,
                              const Excitation& excitation, std::span<const Samples> recordings) {
    const std::size_t rows = std::min(recordings.size(), maxDriftRecordings);
    std::vector<Repeat> repeats(rows * comparisons.size());
    parallelFor(repeats.size(), [&](std::size_t index) {
        const auto [turn, first, second] = comparisons[index / rows];
        const LagEstimator estimator(recordings[index % rows], first, excitation);
        const auto apart = double(second - first);
        if (const auto lag = estimator.lagAt(second, excitation.signalOf(*turn)))
            repeats[index] = {
                {lag->value / apart, lag->error / apart, lag->similarity, lag->isClear},
                apart / excitation.rateHz};
    });
    std::erase_if(repeats, [](const Repeat& repeat) { return repeat.apartS == 0; });
    return repeats;
}

/// Clocks drift little, so a repeat that is a whole jump further off than the nearest holds one.
/// Removes those, and returns the longest such jump that shows clearly, or 0.
double takeOutJumpsS(std::vector<Repeat>& repeats) {
    double mostDrift = HUGE_VAL;
    for (const auto& [drift, apartS] : repeats)
        if (drift.isClear)
            mostDrift = std::min(mostDrift, std::abs(drift.value) + 5 * drift.error);
    double longestS = 0;
    std::erase_if(repeats, [&](const Repeat& repeat) {
        const Estimate& drift = repeat.drift;
        const double jumpS = (std::abs(drift.value) - 5 * drift.error - mostDrift) * repeat.apartS;
        if (jumpS >= shortestJumpS && drift.isClear)
            longestS = std::max(longestS, jumpS);
        return jumpS >= shortestJumpS;
    });
    return longestS;
}

/// A jump halfway through a sweep gives a lag that fits neither half, and only the sound's poor
/// match shows it. At least half are kept, since their disagreement is part of the error.
void keepBestMatches(std::vector<Repeat>& repeats) {
    if (repeats.empty())
        return;
    const auto matchOf = [](const Repeat& repeat) {
        return repeat.drift.isClear ? repeat.drift.similarity : 0;
    };
    std::vector<double> matches;
    std::ranges::transform(repeats, std::back_inserter(matches), matchOf);
    const double least = std::min(sameSoundSimilarity * highest(matches), median(matches));
    std::erase_if(repeats, [&](const Repeat& repeat) { return matchOf(repeat) < least; });
}

} // namespace

// Comparing the first turn with the last gives the more precise drift, but would mistake a dropout
// or a moved microphone for drift. Comparing periods within each turn tells them apart.
std::optional<Drift> estimateDrift(const Excitation& excitation,
                                   std::span<const Samples> recordings) {
    const std::size_t period = excitation.periodFrames;
    const std::vector<Turn>& turns = excitation.turns;
    std::vector<Comparison> within;
    for (const Turn& turn : turns)
        if (turn.periods > 1)
            within.push_back(
                {&turn, turn.steadyFrame, turn.steadyFrame + (turn.periods - 1) * period});
    const Turn& first = turns.front();
    const std::size_t apart = turns.back().steadyFrame - first.steadyFrame;
    std::vector<Repeat> repeats = repeatsOf(within, excitation, recordings);
    const double jumpInTurnS = takeOutJumpsS(repeats);
    keepBestMatches(repeats);
    const std::optional<Estimate> coarse = consensus(repeats);
    if (!coarse)
        return std::nullopt;

    const double apartS = double(apart) / excitation.rateHz;
    Estimate best = *coarse;
    double slipS = 0;
    double similarity = 0;
    // Both ends of the turn are compared, since a dropout within it shifts only one.
    for (const std::size_t start :
         {first.steadyFrame, first.steadyFrame + (first.periods - 1) * period}) {
        const auto fine =
            consensus(repeatsOf({{&first, start, start + apart}}, excitation, recordings));
        if (!fine)
            continue;
        const double lateS = (fine->value - coarse->value) * apartS;
        if (std::abs(lateS) > std::max(std::abs(slipS), harmlessSlipS + 5 * coarse->error * apartS))
            slipS = lateS;
        similarity = std::max(similarity, fine->similarity);
        if (fine->error < best.error)
            best = *fine;
    }
    if (slipS != 0)
        return Drift{coarse->value, coarse->error, jumpInTurnS, slipS,
                     similarity < sameSoundSimilarity * coarse->similarity};
    return Drift{best.value, best.error, jumpInTurnS};
}

CorrelationPeak correlationPeak(const TestSignal& signal, const std::vector<double>& recorded) {
    Spectrum cross = dftOfPeriod(recorded);
    for (std::size_t bin = 0; bin < cross.size(); ++bin)
        cross[bin] *= std::conj(signal.spectrum[bin]);
    const std::vector<double> correlation = inverseDftOfPeriod(cross);
    const auto magnitude = [](double sample) { return std::abs(sample); };
    auto frame = double(std::ranges::max_element(correlation, {}, magnitude) - correlation.begin());
    // Newton's method finds the peak between samples, on the band-limited interpolation.
    for (int step = 0; step < 4; ++step) {
        double slope = 0;
        double curvature = 0;
        for (std::size_t bin = 0; bin < cross.size(); ++bin) {
            const double omega = 2 * pi * double(bin) / double(recorded.size());
            const Complex term = cross[bin] * std::polar(1.0, omega * frame);
            slope += omega * term.imag();
            curvature += omega * omega * term.real();
        }
        frame -= curvature == 0 ? 0 : std::clamp(slope / curvature, -0.5, 0.5);
    }
    const auto energyOf = [](const std::vector<double>& period) {
        return std::pow(standardDeviation(period), 2) * double(period.size());
    };
    return {frame, std::pow(std::ranges::max(correlation, {}, magnitude), 2) /
                       (energyOf(recorded) * energyOf(signal.period))};
}

} // namespace evenseat
