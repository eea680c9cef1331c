// The real-time analyzer: averages what one microphone hears, while pink noise plays.
#pragma once

#include "core/base/progress.h"
#include "measurement/analyzer/band_spectrum.h"
#include "measurement/device/audio_device.h"
#include "measurement/setup/level_setting.h"

namespace evenseat {

/// Noise heats a tweeter, and a forgotten analyzer should not play on.
inline constexpr double analyzerTimeLimitS = 300;

/// The widest band that the analyzer plays and shows at a sample rate.
Band analyzerRange(double rateHz);

struct AnalyzerSettings {
    bool playsNoise = true;  ///< on output 1; otherwise it only listens
    Band band = fullRange;   ///< of the noise and the spectrum, as far as analyzerRange() allows
    Band judged = fullRange; ///< where the noise should stand clear of the background
    int input = 1;
    LevelCurve microphone = {};        ///< its calibration
    std::optional<double> rateHz = {}; ///< the device's own unless set
    double timeLimitS = analyzerTimeLimitS;
};

/// What any thread may change while the analyzer runs. Each change starts a new average.
struct AnalyzerKnobs {
    std::atomic<double> levelDb = startingLevelDb; ///< of the noise's peaks, in dBFS
    std::atomic<int> mostAveraged = 0;             ///< the latest spectra; 0 for all of them
    std::atomic<int> resets = 0;
};

enum class AnalyzerState { Background, Settling, Good, TooQuiet, Silent, Clipping, Dropout };

struct AnalyzerReading {
    /// The last average stays until a new one has its first spectrum.
    BandSpectrum average = {};
    BandSpectrum background = {}; ///< from before the noise; empty if it only listens
    int count = 0;                ///< of the spectra in the average
    int leftOut = 0;              ///< how often a fault has interrupted the average
    double peakDb = -HUGE_VAL;    ///< of the latest samples, in dBFS
    AnalyzerState state = AnalyzerState::Settling;
};

/// Gets spectraPerSecond readings a second, on the thread that runs the analyzer.
using AnalyzerWatcher = std::function<void(const AnalyzerReading&)>;

/// Blocks until the time limit. Cancelling silences the outputs at once. Sound that is clipped,
/// silent or has a dropout is left out. Throws an Error if the noise keeps the input clipping.
void runAnalyzer(AudioDevice& device, const AnalyzerSettings& settings, const AnalyzerKnobs& knobs,
                 const AnalyzerWatcher& watcher, const Progress& progress = {});

} // namespace evenseat
