#include "app/workflow/board_control.h"

#include "app/actions/push.h"
#include "core/base/error.h"
#include "core/playback/board_filters.h"
#include "dsp_target/link/board_link.h"
#include "dsp_target/link/ports.h"

namespace evenseat {

namespace {

constexpr int pollIntervalMs = 2000;

BoardState readState(const QString& port, const Progress&) {
    BoardLink board(port);
    return {board.info(), board.status()};
}

BoardState renewTrial(const QString& port, const Progress&) {
    BoardLink board(port);
    board.renewTrial();
    return {board.info(), board.status()};
}

QString firstBoard(const QStringList& ports, const Progress& progress) {
    QStringList problems;
    for (const PortProbe& probe : findBoards(ports, progress)) {
        if (probe.problem.isEmpty())
            return probe.path;
        problems << probe.problem;
    }
    throw Error("No board was found.", problems.join(' ').toStdString());
}

} // namespace

BoardControl::BoardControl(const QString& localBoardProgram) : local_(localBoardProgram) {
    connect(&lane_, &JobLane::changed, this, [this] {
        if (activity_ != Activity::Idle || !lane_.isBusy()) // a quiet request shows only its result
            emit changed();
    });
    connect(&lane_, &JobLane::failed, this, &BoardControl::fail);
    connect(&local_, &LocalBoard::started, this, [this] { connectTo(local_.port()); });
    connect(&local_, &LocalBoard::failed, this, [this](const QString& error) {
        connectTo({});
        error_ = error;
        emit changed();
    });
    // While the port of an unplugged board is open, the board would come back under another name.
    connect(&unplugged_, &QSocketNotifier::activated, this, &BoardControl::releasePort);
    poll_.setInterval(pollIntervalMs);
    connect(&poll_, &QTimer::timeout, this, [this] {
        if (isFree())
            askQuietly(renewsTrial_ ? renewTrial : readState);
    });
}

void BoardControl::connectTo(const QString& port) {
    poll_.stop();
    if (port != port_)
        releasePort();
    if (port != local_.port())
        local_.stop();
    port_ = port;
    state_.reset();
    lastCheck_.reset();
    error_.clear();
    if (port.isEmpty())
        lane_.cancel();
    else
        exchange(Activity::Connecting, readState);
    emit changed();
}

void BoardControl::findAmong(const QStringList& allowedPorts) {
    connectTo({});
    begin(Activity::Connecting);
    lane_.start(std::bind_front(firstBoard, allowedPorts),
                [this](const QString& port) { connectTo(port); });
}

void BoardControl::startLocalBoard() {
    connectTo({});
    local_.start();
    emit changed();
}

void BoardControl::push(const Filters& filters, const QString& name,
                        dsp::CrossoverRemoval removal) {
    exchange(Activity::Pushing, [filters, name, removal, preset = pushPreset_](
                                    const QString& port, const Progress& progress) {
        pushFilters(filters, port, progress, name, preset, removal);
        return readState(port, progress);
    });
}

void BoardControl::pushAll(const std::vector<PresetFilters>& presets,
                           dsp::CrossoverRemoval removal) {
    exchange(Activity::Pushing, [presets, removal](const QString& port, const Progress& progress) {
        pushPresets(presets, port, progress, removal);
        return readState(port, progress);
    });
}

void BoardControl::cancelPush() {
    // The board may have taken the filters in the last instant, so ask what it has.
    if (activity() == Activity::Pushing)
        exchange(Activity::Connecting, readState);
}

void BoardControl::setMode(dsp::BoardMode mode) {
    exchange(Activity::Switching, [mode](const QString& port, const Progress&) {
        BoardLink board(port);
        return BoardState{board.info(), board.setMode(mode)};
    });
}

void BoardControl::selectPreset(int preset, dsp::CrossoverRemoval removal) {
    exchange(Activity::Switching, [preset, removal](const QString& port, const Progress&) {
        BoardLink board(port);
        return BoardState{board.info(), board.selectPreset(preset, removal)};
    });
}

void BoardControl::check() {
    begin(Activity::Checking);
    lane_.start([port = port_](const Progress& progress) { return checkBoard(port, progress); },
                [this](const BoardCheck& outcome) { lastCheck_ = outcome; });
}

void BoardControl::askQuietly(Request request) {
    exchange(Activity::Idle, std::move(request));
}

void BoardControl::cancelQuietRequest() {
    if (activity_ == Activity::Idle)
        lane_.cancel();
}

void BoardControl::askAndWait(const Request& request) {
    if (activity_ != Activity::Switching)
        lane_.cancel();
    lane_.wait();
    if (state_ && !portInUse_)
        request(port_, {});
}

bool BoardControl::holds(const Filters& filters) const {
    return state_ && !state_->status.playing().empty() &&
           fitted(filters).digest == state_->status.playing().digest;
}

bool BoardControl::stores(const Filters& filters, int preset) const {
    return state_ && !state_->status.presets.at(preset).empty() &&
           fitted(filters).digest == state_->status.presets.at(preset).digest;
}

std::uint32_t BoardControl::crossoversLostWith(const Filters& filters) const {
    return state_ ? state_->status.playing().protection.lostWith(fitted(filters).protection) : 0;
}

const BoardControl::Fitted& BoardControl::fitted(const Filters& filters) const {
    const std::uint32_t rateHz = state_->info.rateHz;
    const auto known = std::ranges::find_if(fitted_, [&](const Fitted& each) {
        return each.rateHz == rateHz && each.filters == filters;
    });
    if (known != fitted_.end()) {
        fitted_.splice(fitted_.begin(), fitted_, known);
        return fitted_.front();
    }
    Fitted added{filters, rateHz, {}, {}};
    if (engineCanPlay(filters, int(rateHz))) {
        const BoardFilters onBoard = fitToBoard(filters, int(rateHz));
        added.digest = dsp::digestOf(onBoard.view());
        added.protection = dsp::Protection::of(onBoard.view());
    }
    if (std::ssize(fitted_) > dsp::presetCount)
        fitted_.pop_back();
    return fitted_.emplace_front(std::move(added));
}

BoardControl::Activity BoardControl::activity() const {
    if (local_.isStarting())
        return Activity::Connecting;
    return lane_.isBusy() ? activity_ : Activity::Idle;
}

void BoardControl::begin(Activity activity) {
    activity_ = activity;
    if (activity != Activity::Idle) {
        error_.clear();
        lastCheck_.reset();
    }
}

void BoardControl::exchange(Activity activity, Request request) {
    begin(activity);
    holdPort();
    lane_.start(std::bind_front(std::move(request), port_), [this](const BoardState& state) {
        // Reconnecting clears the error of a lost connection, but not that of a refused push.
        if (!std::exchange(state_, state))
            error_.clear();
        // Polling starts only once the port has answered as a board.
        poll_.start();
    });
}

void BoardControl::fail(const QString& error) {
    error_ = error;
    if (activity_ == Activity::Idle || activity_ == Activity::Connecting) {
        state_.reset();
        // This also ends the exclusive use that a killed program has left on the port.
        releasePort();
    }
    emit failed(error);
}

void BoardControl::holdPort() {
    if (hold_ && hold_->descriptor() >= 0)
        return;
    hold_.emplace(port_);
    unplugged_.setSocket(hold_->descriptor());
    unplugged_.setEnabled(true);
}

void BoardControl::releasePort() {
    unplugged_.setSocket(-1);
    hold_.reset();
}

} // namespace evenseat
