#include "measurement/response/heard_take.h"

#include "core/base/parallel.h"
#include "core/numeric/statistics.h"
#include "measurement/response/averaging.h"
#include "measurement/response/calibration.h"

namespace evenseat {
namespace {

constexpr double usualLeadS = 0.05;
constexpr std::size_t onsetBlocks = 512;

/// A moved microphone changes every block in which there is sound, and a noise only some.
double changeBetween(const Average& first, const Average& last, Band band, double rateHz) {
    const auto powers = [&](std::span<const double> period) {
        return blockPowers(bandPassed(period, band, rateHz));
    };
    std::vector<double> difference(first.period.size());
    std::ranges::transform(first.period, last.period, difference.begin(), std::minus());
    const std::vector<double> sound = powers(first.period);
    const std::vector<double> changed = powers(difference);
    const double noise = 2 * (mean(powers(first.noise)) + mean(powers(last.noise)));
    const double audible = 0.2 * mean(sound);
    std::vector<double> shares;
    for (std::size_t block = 0; block < blocksInPeriod; ++block)
        if (sound[block] > audible)
            shares.push_back(std::max(0.0, changed[block] - noise) / sound[block]);
    return shares.empty() ? 0 : median(shares);
}

/// The frame of the first sound, which is negative if it wrapped around to the end of the period.
std::optional<std::ptrdiff_t> onsetOf(const RawPath& path, const TestSignal& signal,
                                      double rateHz) {
    const std::vector<double> judged = bandPassed(path.response, signal.judgedBand, rateHz);
    const std::size_t blockFrames = (judged.size() + 1) / onsetBlocks;
    std::vector<double> energies(onsetBlocks);
    for (std::size_t frame = 0; frame < judged.size(); ++frame)
        energies[frame / blockFrames] += judged[frame] * judged[frame];
    const double clearOfNoise = 40 * median(energies);
    const std::size_t peak = indexOfHighest(energies);
    if (!(energies[peak] > clearOfNoise))
        return std::nullopt;

    // Filters may ring long before their peak, but a sweep has its distortion there.
    const bool sweep = signal.sweepFrames > 0;
    const double threshold = std::max(clearOfNoise, energies[peak] * (sweep ? 0.01 : 1e-4));
    std::size_t ahead =
        sweep ? std::size_t(0.4 * signal.harmonicLeadFrames(2)) / blockFrames : onsetBlocks / 5;
    while (energies[(peak + onsetBlocks - ahead) % onsetBlocks] < threshold)
        --ahead;
    const std::ptrdiff_t wrap = peak > 3 * onsetBlocks / 4 ? onsetBlocks : 0;
    return (std::ptrdiff_t(peak) - wrap - std::ptrdiff_t(ahead)) * std::ptrdiff_t(blockFrames);
}

/// How much of each response comes before the first sound.
std::ptrdiff_t leadFrames(const Excitation& excitation) {
    double lead = std::min(usualLeadS * excitation.rateHz, double(excitation.periodFrames) / 8);
    for (const TestSignal& signal : excitation.testSignals)
        if (signal.sweepFrames > 0)
            lead = std::min(lead, 0.3 * signal.harmonicLeadFrames(2));
    return std::ptrdiff_t(lead);
}

void startAt(std::vector<double>& period, std::ptrdiff_t frame) {
    const std::ptrdiff_t size = std::ssize(period);
    std::ranges::rotate(period, period.begin() + (frame % size + size) % size);
}

/// One microphone's responses before they are finished.
struct Draft {
    std::vector<RawPath> paths; ///< by speaker index
    std::vector<int> rejectedPeriods;
    std::optional<std::ptrdiff_t> onset;
    double change = 0;
};

Draft draftOf(const Excitation& excitation, const Samples& recording,
              const std::vector<CircularFilter>& deconvolvers) {
    std::vector<Average> averages = averageTurns(excitation, recording, deconvolvers);
    Draft draft;
    draft.change =
        changeBetween(averages.front(), averages.back(),
                      excitation.signalOf(excitation.turns.front()).judgedBand, excitation.rateHz);
    averages.front().rejectedPeriods += averages.back().rejectedPeriods;
    averages.pop_back();
    draft.paths.resize(averages.size());
    draft.rejectedPeriods.resize(averages.size());
    for (std::size_t index = 0; index < averages.size(); ++index) {
        const Turn& turn = excitation.turns[index];
        const CircularFilter& filter = deconvolvers[excitation.signalOfSpeaker[turn.speakerIndex]];
        RawPath& path = draft.paths[turn.speakerIndex];
        path = {filter.apply(averages[index].period), filter.apply(averages[index].noise)};
        draft.rejectedPeriods[turn.speakerIndex] = averages[index].rejectedPeriods;
        if (const auto onset = onsetOf(path, excitation.signalOf(turn), excitation.rateHz))
            draft.onset = std::min(*onset, draft.onset.value_or(*onset));
    }
    return draft;
}

Spectrum correctionFor(const TakeSettings& settings, int input, const Excitation& excitation) {
    const auto found = settings.calibrations.find(input);
    if (found == settings.calibrations.end() || found->second.empty())
        return {};
    return calibrationCorrection(found->second, RealFft(excitation.periodFrames + 1),
                                 excitation.rateHz);
}

} // namespace

std::vector<Heard> hearTake(const Excitation& excitation, std::span<const Samples> recordings,
                            const std::vector<Placement>& microphones, const TakeSettings& settings,
                            std::optional<double> loopbackFrame, const Progress& progress) {
    const double wholeLoopbackFrame = std::floor(loopbackFrame.value_or(0));
    std::vector<CircularFilter> deconvolvers;
    for (const TestSignal& signal : excitation.testSignals)
        deconvolvers.push_back(deconvolver(signal, loopbackFrame.value_or(0) - wholeLoopbackFrame));
    std::vector<Draft> drafts(microphones.size());
    parallelFor(drafts.size(), [&](std::size_t row) {
        drafts[row] = draftOf(excitation, recordings[row], deconvolvers);
    });

    std::optional<std::ptrdiff_t> onset;
    for (const Draft& draft : drafts)
        if (draft.onset)
            onset = std::min(*draft.onset, onset.value_or(*draft.onset));
    const std::ptrdiff_t lead = leadFrames(excitation);
    std::ptrdiff_t start = onset.value_or(lead) - lead;
    std::ptrdiff_t silence = 0; // between the loopback's time and the start of what is known
    if (loopbackFrame) {
        const auto origin =
            std::ptrdiff_t(wholeLoopbackFrame) - std::lround(usualLeadS * excitation.rateHz);
        start = std::max(start, origin);
        silence = start - origin;
    }

    std::vector<Heard> heard;
    for (std::size_t row = 0; row < drafts.size(); ++row) {
        progress.report(0.5 + 0.5 * double(row) / double(drafts.size()));
        Draft draft = std::move(drafts[row]);
        const Spectrum correction = correctionFor(settings, microphones[row].input, excitation);
        std::vector<Path> paths(draft.paths.size());
        parallelFor(paths.size(), [&](std::size_t column) {
            startAt(draft.paths[column].response, start);
            Path& path = paths[column];
            path = finishPath(draft.paths[column],
                              excitation.testSignals[excitation.signalOfSpeaker[column]],
                              correction, std::size_t(lead), excitation.rateHz);
            path.response.insert(path.response.begin(), std::size_t(silence), 0);
            path.rejectedPeriods = draft.rejectedPeriods[column];
        });
        heard.push_back({microphones[row], std::move(paths), draft.change,
                         std::reduce(draft.rejectedPeriods.begin(), draft.rejectedPeriods.end())});
    }
    return heard;
}

} // namespace evenseat
