#pragma once

#include "measurement/device/audio_device.h"

namespace evenseat {

inline constexpr double startingLevelDb = -50;

enum class LevelAdvice { Listening, Silent, TooQuiet, Good, NearClipping };

/// A sentence or two that say what to do.
std::string adviceText(LevelAdvice advice);

/// Levels are against full scale, over the last half second.
struct InputMeter {
    int input = 0;
    double peakDb = 0;
    double rmsDb = 0;
    std::optional<double> aboveNoiseDb = {}; ///< unknown while the background is being heard
    LevelAdvice advice = LevelAdvice::Listening;
};

struct LevelReading {
    double levelDb = 0; ///< what was asked for
    double secondsLeft = 0;
    std::vector<InputMeter> meters = {};
    LevelAdvice advice = LevelAdvice::Listening; ///< the most pressing of the meters'
};

struct LevelSettings {
    Speaker speaker; ///< sounds on the output of its number, within its band
    std::vector<int> inputs = {1};
    double timeLimitS = 60;            ///< 2 to 120
    std::optional<double> rateHz = {}; ///< the device's own unless set
};

/// Gets about 20 readings a second, on the thread that plays. Returns false to stop.
using LevelListener = std::function<bool(const LevelReading&)>;

/// Noise on one speaker, at a level that only the caller changes.
class LevelSetter {
public:
    LevelSetter() { setLevelDb(startingLevelDb); }

    /// Of the noise's peaks against full scale, like the level of a measurement.
    double levelDb() const { return levelDb_; }

    /// From any thread, before or during play(). Held within the levels that a measurement allows.
    void setLevelDb(double levelDb);

    /// Listens to the background for a second, then plays until the time limit, the listener or
    /// AudioDevice::stop() ends it. Returns the last reading.
    LevelReading play(AudioDevice& device, const LevelSettings& settings,
                      const LevelListener& listener);

private:
    std::atomic<double> levelDb_ = startingLevelDb;
    std::shared_ptr<std::atomic<float>> gain_ = std::make_shared<std::atomic<float>>(0);
};

} // namespace evenseat
