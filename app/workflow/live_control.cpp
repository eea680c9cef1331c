#include "app/workflow/live_control.h"

#include "app/workflow/readiness.h"
#include "app/workflow/workspace.h"
#include "dsp_target/link/board_link.h"
#include "dsp_target/link/board_text.h"

namespace evenseat {
namespace {

/// Storing only in the pauses of a session spares a board's flash memory.
constexpr int storeAfterMs = 30000;

/// Whether the session still edits what the board's preset was given. If not, Live must not send.
bool isSameTune(const Project& pushed, const Project& now) {
    return pushed.measurement == now.measurement && pushed.tune.id == now.tune.id &&
           pushed.tune.preset == now.tune.preset;
}

/// Whether the preset that is playing is the current tune's own, and plays its filters.
bool isOnBoard(const Project& project, const BoardControl& board) {
    const std::optional<BoardState>& state = board.state();
    return state && project.filters && board.holds(*project.filters) &&
           project.tune.preset.value_or(state->status.activePreset) == state->status.activePreset;
}

} // namespace

LiveControl::LiveControl(Workspace& workspace)
    : QObject(&workspace.session), workspace_(workspace) {
    quiet_.setSingleShot(true);
    quiet_.setInterval(storeAfterMs);
    const Session* session = &workspace.session;
    connect(session, &Session::settingsChanged, this, &LiveControl::followEdit);
    connect(session, &Session::designChanged, this, &LiveControl::followEdit);
    connect(session, &Session::historyChanged, this, &LiveControl::follow);
    connect(&workspace.measuring, &MeasureControl::changed, this, &LiveControl::follow);
    connect(&workspace.verifying, &VerifyControl::changed, this, &LiveControl::follow);
    connect(&workspace.analyzer, &AnalyzerControl::changed, this, &LiveControl::follow);
    connect(&workspace.board, &BoardControl::changed, this, &LiveControl::follow);
    connect(&workspace.board, &BoardControl::failed, this, &LiveControl::switchOff);
    connect(&checks_, &JobLane::changed, this, &LiveControl::follow);
    connect(&checks_, &JobLane::failed, this, &LiveControl::refuse);
    connect(&quiet_, &QTimer::timeout, this, &LiveControl::follow);
}

LiveControl::~LiveControl() {
    if (!feed_ || workspace_.board.port() != port_)
        return;
    const QSignalBlocker quiet(workspace_.board);
    try {
        workspace_.board.askAndWait(feed_->storeRequest());
    } catch (const std::exception& error) {
        qWarning("evenseat: the last live edits were not stored. %s", error.what());
    }
}

LiveControl* LiveControl::of(const Session& session) {
    return session.findChild<LiveControl*>();
}

Readiness LiveControl::toStart() const {
    const std::optional<BoardState>& state = workspace_.board.state();
    if (state && !state->info.playsTrials())
        return Readiness(
            tr("“%1” cannot play live edits. Update the board.").arg(toText(state->info.name)));
    return Readiness::toPush(workspace_);
}

bool LiveControl::needsPush() const {
    return !isOnBoard(workspace_.session.project(), workspace_.board);
}

void LiveControl::start() {
    const BoardControl& board = workspace_.board;
    if (!isOn() && board.state() && board.state()->info.playsTrials() &&
        (!needsPush() || board.activity() == BoardControl::Activity::Pushing)) {
        whyOff_.clear();
        awaitPush();
        follow();
    }
    emit changed();
}

bool LiveControl::isInStep() const {
    const std::optional<BoardState>& state = workspace_.board.state();
    return isOn() && !awaitsPush_ && isChecked_ && !checks_.isBusy() && feed_ && state &&
           feed_->isPlaying(state->status);
}

QString LiveControl::message() const {
    if (!isOn())
        return whyOff_.isEmpty() ? QString() : tr("Live switched itself off. %1").arg(whyOff_);
    if (!refusal_.isEmpty())
        return tr("Live has not sent this. %1").arg(refusal_);
    if (workspace_.session.designStatus().state == StepStatus::State::Failed)
        return tr("Live has no new design to send, because the design failed.");
    return {};
}

void LiveControl::drag(int speaker, const Channel& channel) {
    edit_.dragged = {{speaker, channel}};
    isChecked_ = false;
    follow();
}

void LiveControl::endDrag() {
    edit_.dragged.clear();
    isChecked_ = false;
    follow();
}

void LiveControl::silence(const std::set<int>& speakers) {
    if (std::exchange(silent_, speakers) == speakers || !isOn() || !feed_)
        return;
    feed_->silence(silent_);
    follow();
}

void LiveControl::followEdit() {
    if (!isOn())
        return;
    const Project& project = workspace_.session.project();
    edit_.settings = project.settings;
    if (project.filters) {
        edit_.design = *project.filters;
        edit_.designedFor = project.settings;
    }
    isChecked_ = false;
    follow();
}

void LiveControl::follow() {
    if (!isOn())
        return send();
    if (const QString reason = reasonToStop(); !reason.isEmpty())
        return switchOff(reason);
    const BoardControl& board = workspace_.board;
    if (board.activity() == BoardControl::Activity::Pushing) {
        if (!awaitsPush_)
            awaitPush();
        return;
    }
    if (awaitsPush_ && board.activity() == BoardControl::Activity::Idle)
        return begin();
    if (awaitsPush_)
        return;
    checkEdit();
    send();
}

/// A push has asked its questions, so Live goes on from what that sends.
void LiveControl::awaitPush() {
    port_ = workspace_.board.port();
    pushed_ = workspace_.session.project();
    awaitsPush_ = true;
    refusal_.clear();
    checks_.cancel();
    followEdit();
}

void LiveControl::begin() {
    BoardControl& board = workspace_.board;
    const std::optional<BoardState>& state = board.state();
    if (!pushed_ || !pushed_->filters || !state || !isOnBoard(*pushed_, board))
        return switchOff(tr("The board was not given this design."));
    awaitsPush_ = false;
    guard_ = std::make_shared<LiveGuard>(*pushed_);
    feed_.emplace(std::make_shared<const DigestedFilters>(
                      fitToBoard(*pushed_->filters, int(state->info.rateHz))),
                  state->status);
    feed_->silence(silent_);
    board.setRenewsTrial(true);
    follow();
}

QString LiveControl::reasonToStop() const {
    const BoardControl& board = workspace_.board;
    const std::optional<BoardState>& state = board.state();
    if (!pushed_ || !isSameTune(*pushed_, workspace_.session.project()))
        return tr("The project, the tune or the measurement is another one now.");
    if (!state || board.port() != port_)
        return tr("The board is no longer connected.");
    if (board.activity() == BoardControl::Activity::Checking)
        return tr("The board was being checked.");
    if (board.activity() == BoardControl::Activity::Idle && !Readiness::toAskBoard(workspace_))
        return tr("A measurement needed the sound to stay as it is.");
    if (awaitsPush_)
        return {};
    if (state->status.fault != dsp::BoardFault::None)
        return toText(state->status.fault);
    if (feed_ && !feed_->ownsPreset(state->status))
        return tr("The board's preset was changed.");
    return {};
}

void LiveControl::checkEdit() {
    const std::optional<BoardState>& state = workspace_.board.state();
    if (!state || checks_.isBusy() || std::exchange(isChecked_, true))
        return;
    checks_.start(
        [guard = guard_, edit = edit_, info = state->info](const Progress&) {
            JobLane::giveWayToWindow();
            const Filters approved = guard->approve(edit);
            auto fitted =
                std::make_shared<const DigestedFilters>(fitToBoard(approved, int(info.rateHz)));
            requirePlayable(fitted->filters.view(), info);
            return std::pair(std::move(fitted), approved == edit.design);
        },
        [this](const auto& checked) { play(checked.first, checked.second); });
}

void LiveControl::play(const LiveFeed::Shared& filters, bool isDesign) {
    const std::optional<BoardState>& state = workspace_.board.state();
    if (!state || !feed_)
        return;
    const dsp::Protection next = dsp::Protection::of(filters->filters.view());
    if (const std::uint32_t lost = state->status.stored().protection.lostWith(next) |
                                   state->status.playing().protection.lostWith(next))
        return refuse(tr("%1 Push to confirm this.").arg(lostCrossoversText(lost)));
    isDesign ? feed_->playDesign(filters) : feed_->playPreview(filters);
    quiet_.start();
    refuse({});
}

void LiveControl::refuse(const QString& reason) {
    if (std::exchange(refusal_, reason) != reason)
        emit changed();
}

void LiveControl::send() {
    BoardControl& board = workspace_.board;
    const std::optional<BoardState>& state = board.state();
    if (!state || board.port() != port_)
        feed_.reset(); // the trial lapses
    if (!state || !feed_ || !board.isFree())
        return;
    if (!isOn()) {
        BoardControl::Request last = feed_->storeRequest();
        feed_.reset();
        board.askQuietly(std::move(last));
    } else if (!feed_->isPlaying(state->status)) {
        board.askQuietly(feed_->playRequest());
    } else if (!quiet_.isActive() && feed_->canStore(state->status)) {
        board.askQuietly(feed_->storeRequest());
    }
}

void LiveControl::switchOff(const QString& reason) {
    if (!isOn())
        return;
    pushed_.reset();
    whyOff_ = reason;
    workspace_.board.setRenewsTrial(false);
    // What caused this may be about to take the port, so the board is left in order after that.
    std::optional<LiveFeed> feed = std::exchange(feed_, std::nullopt);
    checks_.cancel();
    workspace_.board.cancelQuietRequest();
    feed_ = std::move(feed);
    QMetaObject::invokeMethod(this, &LiveControl::follow, Qt::QueuedConnection);
    emit changed();
}

} // namespace evenseat
