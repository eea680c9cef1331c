#include "app/workflow/analyzer_control.h"

#include "app/workflow/workspace.h"

#include <QDir>

namespace evenseat {

AnalyzerControl::AnalyzerControl(Workspace& workspace) : workspace_(workspace) {
    for (JobLane* lane : {&lane_, &saving_}) {
        connect(lane, &JobLane::changed, this, &AnalyzerControl::changed);
        connect(lane, &JobLane::failed, this, [this](const QString& error) { error_ = error; });
    }
    connect(&workspace.verifying, &VerifyControl::stopped, this, &AnalyzerControl::stop);
    connect(&workspace.session, &Session::measurementChanged, this, [this] {
        stop();
        clear();
    });
    connect(&workspace.session, &Session::statusChanged, this, &AnalyzerControl::followDesign);
    connect(&workspace.board, &BoardControl::changed, this, &AnalyzerControl::followBoard);
}

void AnalyzerControl::start(const AnalyzerSetup& setup) {
    const Project project = workspace_.session.project();
    setup_ = setup;
    const bool wasSimulated = std::exchange(
        simulated_, workspace_.measuring.devices().named(setup.route.plan.inputDevice).simulated);
    if (!setup.playsNoise)
        source_ = Source::HeadUnit;
    else if (simulated_ || playsHereForSafety(project.requireFilters(), setup.route))
        source_ = Source::ThisComputer;
    else if (setup.route.throughProcessor || !workspace_.board.state())
        source_ = Source::Processor;
    else
        source_ = Source::Board;
    if (source_ == Source::Board) {
        boardDigest_ = workspace_.board.state()->status.playing().digest;
        boardProtection_ = workspace_.board.state()->status.playing().protection;
    }

    // A simulated curve must not be shown unlabelled beside a real one.
    const BandSpectrum last = reading_.average.empty() ? previous_ : reading_.average;
    clear();
    previous_ = wasSimulated == simulated_ ? last : BandSpectrum();
    predict();
    const auto show = [this, run = ++run_](const AnalyzerReading& reading) {
        const auto unlessEnded = [this, run, reading] {
            if (run != run_ || !isRunning())
                return;
            reading_ = reading;
            emit readingChanged();
        };
        QMetaObject::invokeMethod(this, unlessEnded, Qt::QueuedConnection);
    };
    lane_.start(
        [project, setup, knobs = knobs_, show](const Progress& progress) {
            analyzeSound(project, setup, *knobs, show, progress);
            return true;
        },
        [this](bool) { note_ = tr("The analyzer stopped at its time limit."); });
}

void AnalyzerControl::reset() {
    if (isRunning())
        ++knobs_->resets;
    else
        clear();
}

void AnalyzerControl::setLevelDb(double levelDb) {
    knobs_->levelDb = std::clamp(levelDb, minLevelDb, maxLevelDb);
    emit changed();
}

void AnalyzerControl::setMostAveraged(int spectra) {
    knobs_->mostAveraged = spectra;
    emit changed();
}

void AnalyzerControl::setBandsPerOctave(int bands) {
    bandsPerOctave_ = bands;
    emit changed();
}

void AnalyzerControl::saveNoise(const std::vector<int>& fedInputs, const QString& path) {
    error_.clear();
    note_.clear();
    saving_.start(
        [project = workspace_.session.project(), fedInputs, path](const Progress&) {
            saveNoiseFile(project, fedInputs, path);
            return QDir::toNativeSeparators(path);
        },
        [this](const QString& saved) {
            note_ = tr("Saved %1. Play it only through the design's crossovers, and start with "
                       "the volume down.")
                        .arg(saved);
        });
}

void AnalyzerControl::clear() {
    predicting_.cancel();
    reading_ = {};
    predicted_ = previous_ = {};
    error_.clear();
    note_.clear();
    emit readingChanged();
    emit changed();
}

void AnalyzerControl::stopBecause(const QString& reason) {
    note_ = reason;
    stop();
}

void AnalyzerControl::followDesign() {
    const Filters* current = workspace_.session.currentFilters();
    if (!isRunning() || !current || *current == filters_)
        return;
    if (source_ == Source::ThisComputer)
        stopBecause(tr("The design has changed. Start again to play the new one."));
    else
        predict();
}

void AnalyzerControl::followBoard() {
    if (!isRunning() || source_ != Source::Board)
        return;
    const std::optional<BoardState>& state = workspace_.board.state();
    if (!state || state->status.mode == dsp::BoardMode::Muted ||
        state->status.fault != dsp::BoardFault::None)
        return stopBecause(tr("The noise stopped, since the board is muted or does not answer."));
    if (boardProtection_.lostWith(state->status.playing().protection) != 0)
        return stopBecause(tr("The noise stopped, since the board has lost a crossover."));
    // A running average forgets the earlier filters by itself, and should not stand still
    // meanwhile.
    const std::uint64_t digest = state->status.playing().digest;
    if (std::exchange(boardDigest_, digest) != digest && mostAveraged() == 0)
        reset();
}

void AnalyzerControl::predict() {
    const Project project = workspace_.session.project();
    filters_ = project.requireFilters();
    predicting_.start(
        [project, setup = setup_](const Progress&) { return predictSpectrum(project, setup); },
        [this](BandSpectrum spectrum) {
            predicted_ = std::move(spectrum);
            emit readingChanged();
        });
}

} // namespace evenseat
