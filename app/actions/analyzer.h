// The spectrum analyzer, on the tuned system.
#pragma once

#include "app/actions/verify.h"
#include "measurement/analyzer/analyzer.h"

namespace evenseat {

struct AnalyzerSetup {
    VerifySetup route;          ///< its level and its take do not matter
    bool playsNoise = true;     ///< otherwise the head unit does, and only the input is opened
    int input = 1;              ///< the microphone's; a simulated cabin chooses its own
    int seat = 1;               ///< where the microphone is
    LevelCurve microphone = {}; ///< its calibration
    double timeLimitS = analyzerTimeLimitS;
};

/// What the noise may hold. The design's crossovers protect the speakers; where one is missing, the
/// noise itself keeps within that speaker's safe band. Throws an Error if that leaves no octave.
Band noiseBandOf(const Project& project);

/// Runs the analyzer by the route of a verification: see openFilterRoute() and runAnalyzer(). It
/// does not hold the board's port, so filters can be pushed meanwhile.
void analyzeSound(const Project& project, const AnalyzerSetup& setup, const AnalyzerKnobs& knobs,
                  const AnalyzerWatcher& watcher, const Progress& progress = {});

/// What the analyzer should show, apart from its level: the mean power over the seat's positions.
BandSpectrum predictSpectrum(const Project& project, const AnalyzerSetup& setup);

/// Writes three minutes of the noise for a head unit, as 16-bit stereo at 44.1 kHz.
void saveNoiseFile(const Project& project, const std::vector<int>& fedInputs, const QString& path);

} // namespace evenseat
