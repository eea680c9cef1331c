#include "measurement/analyzer/analyzer.h"

#include "core/base/error.h"
#include "core/numeric/statistics.h"
#include "measurement/analyzer/spectrum_stream.h"
#include "measurement/levels.h"
#include "measurement/signal/pink_noise.h"
#include "measurement/take_settings.h"

#include <utility>

namespace evenseat {
namespace {

// Time counts in hops, which are quarters of a second.
constexpr int openingHops = 1; // inputs often click as they open
constexpr int silentHops = openingHops + spectraPerSecond;
constexpr int fadeInHops = 1;
constexpr int settlingHops = 3; // for the latency and the room
constexpr int mostClippedHops = 2 * spectraPerSecond;

constexpr double fadeOutS = 0.25;
constexpr int noisePeriods = 3; // filters that play on this computer settle in the first two
constexpr double leastAboveBackgroundDb = 10;
constexpr double leastHeardDb = -70; // RMS, where no background is known

/// Sorts the sound into background, spectra and what is left out, a hop at a time.
class Averager {
public:
    Averager(const AnalyzerSettings& settings, Band band, double rateHz)
        : settings_(settings), stream_(rateHz, band, settings.microphone) {
        if (settings.playsNoise)
            reading_.state = AnalyzerState::Background;
    }

    void add(std::span<const float> samples, const AnalyzerWatcher& watcher) {
        for (const float sample : samples) {
            hop_.push_back(sample);
            if (hop_.size() < stream_.hopFrames())
                continue;
            takeHop();
            hop_.clear();
            watcher(reading_);
        }
    }

    void startAverage(int mostAveraged) {
        mostAveraged_ = std::size_t(mostAveraged);
        spectra_.clear();
        reading_.count = reading_.leftOut = 0;
        interrupt(AnalyzerState::Settling);
    }

    /// Leaves out the sound around this moment, and shows `cause` until the next spectrum.
    void interrupt(AnalyzerState cause) {
        if (reading_.state == AnalyzerState::Background)
            return;
        const bool wasAveraging =
            reading_.state == AnalyzerState::Good || reading_.state == AnalyzerState::TooQuiet;
        if (wasAveraging && cause != AnalyzerState::Settling)
            ++reading_.leftOut;
        reading_.state = cause;
        stream_.restart();
        hopsToSkip_ = std::max(hopsToSkip_, settlingHops);
    }

private:
    void takeHop() {
        const float peak = peakOf(hop_);
        reading_.peakDb = gainToDb(peak);
        if (++hops_ <= openingHops)
            return;
        if (reading_.state == AnalyzerState::Background)
            return takeBackground();
        if (peak >= clippingPeak || peak == 0)
            interrupt(peak == 0 ? AnalyzerState::Silent : AnalyzerState::Clipping);
        clippedHops_ = peak >= clippingPeak ? clippedHops_ + 1 : 0;
        if (settings_.playsNoise && clippedHops_ >= mostClippedHops)
            throw Error("The microphone kept clipping, so the noise was stopped.",
                        "Lower the level or the microphone's gain.");
        if (hopsToSkip_ > 0)
            --hopsToSkip_;
        else if (const std::optional<BandSpectrum> spectrum = stream_.next(hop_))
            takeSpectrum(*spectrum);
    }

    void takeBackground() {
        stream_.next(hop_);
        if (hops_ < silentHops)
            return;
        reading_.background = stream_.latestBlock();
        reading_.state = AnalyzerState::Settling;
        stream_.restart();
        hopsToSkip_ = fadeInHops + settlingHops;
    }

    void takeSpectrum(const BandSpectrum& spectrum) {
        spectra_.push_back(spectrum);
        if (mostAveraged_ > 0 && spectra_.size() > mostAveraged_)
            spectra_.pop_front();
        reading_.count = int(spectra_.size());
        reading_.average = {};
        for (const BandSpectrum& each : spectra_)
            reading_.average.add(each, 1.0 / reading_.count);
        reading_.state = isTooQuiet(spectrum) ? AnalyzerState::TooQuiet : AnalyzerState::Good;
    }

    bool isTooQuiet(const BandSpectrum& spectrum) const {
        const std::vector<double> marginsDb =
            excessDb(spectrum.levels(3), reading_.background.levels(3), settings_.judged);
        if (reading_.background.empty() || marginsDb.empty())
            return powerToDb(energyOf(hop_) / double(hop_.size())) < leastHeardDb;
        return median(marginsDb) < leastAboveBackgroundDb;
    }

    const AnalyzerSettings& settings_;
    SpectrumStream stream_;
    Samples hop_;
    int hops_ = 0;
    int hopsToSkip_ = 0;
    int clippedHops_ = 0;
    std::size_t mostAveraged_ = 0;
    std::deque<BandSpectrum> spectra_;
    AnalyzerReading reading_;
};

Band playableBand(Band wanted, double rateHz) {
    const Band range = analyzerRange(rateHz);
    const Band band{std::max(wanted.lowHz, range.lowHz), std::min(wanted.highHz, range.highHz)};
    if (!(band.octaves() >= 1))
        throw Error("Less than an octave can be analyzed at " + numberText(rateHz) + " Hz.",
                    "Widen the safe bands, or choose a higher rate.");
    return band;
}

/// At the lowest level, so that a device that ignored the live gain would do no harm.
Clip noiseClip(Band band, double rateHz) {
    const std::size_t period = analyzerPeriodFrames(rateHz);
    const std::size_t hop = period / spectraPerSecond;
    return {1, silentHops * hop,
            repeated(pinkNoisePeriod(band, rateHz, period), noisePeriods * period,
                     dbToGain(minLevelDb), fadeInHops * hop, 0)};
}

float liveGainFor(double levelDb) {
    return float(dbToGain((levelDb >= minLevelDb ? std::min(levelDb, maxLevelDb) : minLevelDb) -
                          minLevelDb));
}

} // namespace

Band analyzerRange(double rateHz) {
    return {17, std::min(21500.0, 0.45 * rateHz)};
}

void runAnalyzer(AudioDevice& device, const AnalyzerSettings& settings, const AnalyzerKnobs& knobs,
                 const AnalyzerWatcher& watcher, const Progress& progress) {
    const DeviceInfo info = device.info();
    if (settings.input < 1 || settings.input > info.inputs)
        throw Error("\"" + info.name + "\" has no input " + std::to_string(settings.input) + ".",
                    "Choose the input of the microphone.");
    const double rateHz = settings.rateHz.value_or(info.defaultRateHz);
    const Band band = playableBand(settings.band, rateHz);
    const auto gain = std::make_shared<std::atomic<float>>(liveGainFor(knobs.levelDb));
    Playback playback{.rateHz = rateHz,
                      .frames = std::size_t(settings.timeLimitS * rateHz),
                      .clips = {},
                      .liveGain = gain,
                      .loopFrames = analyzerPeriodFrames(rateHz)};
    if (settings.playsNoise)
        playback.clips.push_back(noiseClip(band, rateHz));

    std::optional<Averager> averager; // once the microphone's rate is known
    std::optional<std::tuple<double, int, int>> knobsSeen;
    std::size_t dropoutsSeen = 0;
    const auto watch = [&](const StreamState& state) {
        progress.report(state.fractionDone);
        if (*gain == 0)
            return;
        const double levelDb = knobs.levelDb;
        const int mostAveraged = knobs.mostAveraged;
        const double secondsLeft = (1 - state.fractionDone) * settings.timeLimitS;
        *gain = secondsLeft < fadeOutS ? 0 : liveGainFor(levelDb);
        if (!averager)
            averager.emplace(settings, band, state.inputRateHz);
        if (const std::tuple now(levelDb, mostAveraged, knobs.resets.load());
            std::exchange(knobsSeen, now) != now)
            averager->startAverage(mostAveraged);
        if (std::exchange(dropoutsSeen, state.dropoutCount) != state.dropoutCount)
            averager->interrupt(AnalyzerState::Dropout);
        averager->add(state.newSamples.at(0), watcher);
    };
    progress.report(0);
    device.playAndRecord(playback, {settings.input}, watch);
}

} // namespace evenseat
