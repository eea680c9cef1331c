#pragma once

#include "app/workflow/live_feed.h"
#include "app/workflow/live_guard.h"

namespace evenseat {

class Readiness;
class Session;
struct Workspace;

/// Sends each edit to the board as it is made: a channel at once, within the last design, and then
/// the finished design. LiveGuard decides what may be played, and LiveFeed how it gets there.
class LiveControl : public QObject {
    Q_OBJECT

public:
    explicit LiveControl(Workspace& workspace);
    ~LiveControl() override; ///< leaves the board as stop() does, and waits for that

    /// Null for a session outside a workspace.
    static LiveControl* of(const Session& session);
    Workspace& workspace() const { return workspace_; }

    Readiness toStart() const;
    /// Whether the current filters have yet to be pushed, with the questions that a push asks.
    bool needsPush() const;
    /// Does nothing if needsPush(), unless that push is under way.
    void start();
    /// Stores the last finished design that was played, with every speaker on.
    void stop() { switchOff({}); }
    bool isOn() const { return pushed_.has_value(); }

    /// Whether the board has reported that it plays the newest edit that was not refused.
    bool isInStep() const;
    /// Why the newest edit was not sent, or why Live switched itself off. Usually empty.
    QString message() const;

    /// A channel, as entered, that is being dragged and is not in the settings yet.
    void drag(int speaker, const Channel& channel);
    void endDrag();
    /// Speaker numbers. They are silent only while Live is on, and are never stored so.
    void silence(const std::set<int>& speakers);

signals:
    void changed();

private:
    void followEdit();
    void follow();
    void awaitPush();
    void begin();
    QString reasonToStop() const;
    void checkEdit();
    void play(const LiveFeed::Shared& filters, bool isDesign);
    void refuse(const QString& reason);
    void send();
    void switchOff(const QString& reason);

    Workspace& workspace_;
    std::optional<Project> pushed_; ///< as of the last push; empty while Live is off
    bool awaitsPush_ = false;
    QString port_;
    std::shared_ptr<LiveGuard> guard_;
    std::optional<LiveFeed> feed_; ///< it outlasts Live until the board has been left in order
    LiveEdit edit_;
    bool isChecked_ = true; ///< whether edit_ has gone to the guard
    std::set<int> silent_;
    QString refusal_;
    QString whyOff_;
    QTimer quiet_; ///< runs from each change of the sound until it may be stored
    JobLane checks_;
};

} // namespace evenseat
