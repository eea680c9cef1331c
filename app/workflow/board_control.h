#pragma once

#include "app/workflow/job_lane.h"
#include "app/workflow/local_board.h"
#include "core/model/filters.h"
#include "dsp_target/protocol/messages.h"

#include <optional>

namespace evenseat {

struct BoardState {
    dsp::BoardInfo info;
    dsp::BoardStatus status;
};

/// The chosen board: what it is doing, and all that is asked of it, in the background. The port is
/// held only for each exchange, so other programs can use it in between.
class BoardControl : public QObject {
    Q_OBJECT

public:
    enum class Activity { Idle, Connecting, Pushing, Switching };

    explicit BoardControl(const QString& localBoardProgram);

    /// Nothing is sent to any other port. An empty one disconnects, and ends a local board.
    void connectTo(const QString& port);
    void startLocalBoard();
    const QString& port() const { return port_; }
    bool isLocal() const { return local_.isRunning(); }

    void push(const Filters& filters, const QString& name);
    void cancelPush();
    /// Takes the place of any exchange under way, so that muting never waits for a push.
    void setMode(dsp::BoardMode mode);

    /// While other work needs the port, the board is not asked for its status.
    void setPortLent(bool lent) { portLent_ = lent; }

    /// As last heard; empty while the board does not answer.
    const std::optional<BoardState>& state() const { return state_; }
    /// Whether the active preset is exactly these filters, by the board's own digest.
    bool holds(const Filters& filters) const;

    Activity activity() const;
    double progress() const { return lane_.progress(); }
    const QString& error() const { return error_; }

signals:
    void changed();

private:
    using Request = std::function<BoardState(const QString& port, const Progress&)>;

    void exchange(Activity activity, Request request);
    void fail(const QString& error);

    struct KnownDigest {
        Filters filters;
        std::uint32_t rateHz = 0;
        std::optional<std::uint64_t> digest;
    };

    QString port_;
    std::optional<BoardState> state_;
    Activity activity_ = Activity::Idle;
    QString error_;
    bool portLent_ = false;
    mutable KnownDigest known_;
    QTimer poll_;
    LocalBoard local_;
    JobLane lane_;
};

} // namespace evenseat
