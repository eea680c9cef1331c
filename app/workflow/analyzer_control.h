#pragma once

#include "app/actions/analyzer.h"
#include "app/workflow/job_lane.h"
#include "dsp_target/protocol/messages.h"

namespace evenseat {

struct Workspace;

/// The spectrum analyzer, in the background. Ask Readiness before starting it.
///
/// It stops along with a verification, and whenever its route may no longer be the one that was
/// checked: on another measurement, a board that fails, or a change to filters that play here.
class AnalyzerControl : public QObject {
    Q_OBJECT

public:
    explicit AnalyzerControl(Workspace& workspace);

    void start(const AnalyzerSetup& setup);
    /// Silences the outputs. The reading stays.
    void stop() { lane_.cancel(); }
    /// Starts a new average or, once stopped, clears the curves.
    void reset();

    double levelDb() const { return knobs_->levelDb; } ///< of the noise's peaks, in dBFS
    void setLevelDb(double levelDb);
    int mostAveraged() const { return knobs_->mostAveraged; } ///< 0 for no limit
    void setMostAveraged(int spectra);
    int bandsPerOctave() const { return bandsPerOctave_; }
    void setBandsPerOctave(int bands);

    void saveNoise(const std::vector<int>& fedInputs, const QString& path);

    bool isRunning() const { return lane_.isBusy(); }
    /// Of the run that is under way, or of the last one.
    const AnalyzerSetup& setup() const { return setup_; }
    bool isSimulated() const { return simulated_; }
    const AnalyzerReading& reading() const { return reading_; }
    const BandSpectrum& predicted() const { return predicted_; }
    const BandSpectrum& previous() const { return previous_; } ///< the run before that

    const QString& error() const { return error_; }
    /// Why it stopped by itself, or where the noise was saved.
    const QString& note() const { return note_; }

signals:
    void readingChanged(); ///< reading(), predicted() or previous(), several times a second
    void changed();        ///< anything else

private:
    enum class Source { HeadUnit, ThisComputer, Board, Processor };

    void clear();
    void stopBecause(const QString& reason);
    void followDesign();
    void followBoard();
    void predict();

    Workspace& workspace_;
    std::shared_ptr<AnalyzerKnobs> knobs_ = std::make_shared<AnalyzerKnobs>();
    int bandsPerOctave_ = 6;

    AnalyzerSetup setup_;
    Source source_ = Source::HeadUnit;
    bool simulated_ = false;
    Filters filters_; ///< of the prediction
    std::uint64_t boardDigest_ = 0;
    dsp::Protection boardProtection_;
    std::uint64_t run_ = 0;

    AnalyzerReading reading_;
    BandSpectrum predicted_;
    BandSpectrum previous_;
    QString error_;
    QString note_;
    JobLane predicting_;
    JobLane saving_;
    JobLane lane_;
};

} // namespace evenseat
