#pragma once

#include "app/actions/push.h"
#include "app/workflow/job_lane.h"
#include "app/workflow/local_board.h"
#include "core/model/filters.h"
#include "dsp_target/link/board_check.h"
#include "dsp_target/link/port_hold.h"

#include <QSocketNotifier>
#include <QStringList>

#include <list>
#include <optional>

namespace evenseat {

struct BoardState {
    dsp::BoardInfo info;
    dsp::BoardStatus status;
};

/// The chosen board: what it is doing, and all that is asked of it, in the background. The port is
/// locked only for each exchange, so that measuring and other programs can use it in between. A
/// PortHold keeps it open meanwhile, where the system allows that.
class BoardControl : public QObject {
    Q_OBJECT

public:
    enum class Activity { Idle, Connecting, Pushing, Switching, Checking };
    using Request = std::function<BoardState(const QString& port, const Progress&)>;

    explicit BoardControl(const QString& localBoardProgram);

    /// Nothing is sent to any other port. An empty one disconnects, and ends a local board.
    void connectTo(const QString& port);
    /// Tries these ports and no others, and connects to the first that is a board.
    void findAmong(const QStringList& allowedPorts);
    void startLocalBoard();
    const QString& port() const { return port_; }
    bool isLocal() const { return local_.isRunning(); }

    /// Where a push goes, counted from 0; by default, the preset that is playing.
    void setPushPreset(std::optional<int> preset) { pushPreset_ = preset; }
    void push(const Filters& filters, const QString& name,
              dsp::CrossoverRemoval removal = dsp::CrossoverRemoval::Refused);
    void pushAll(const std::vector<PresetFilters>& presets,
                 dsp::CrossoverRemoval removal = dsp::CrossoverRemoval::Refused);
    void cancelPush();
    /// Takes the place of any exchange under way, so that muting never waits for a push.
    void setMode(dsp::BoardMode mode);
    void selectPreset(int preset, dsp::CrossoverRemoval removal = dsp::CrossoverRemoval::Refused);

    /// Compares the board's engine with this computer's; the music pauses meanwhile.
    void check();
    /// The outcome, until anything else is asked of the board.
    const std::optional<BoardCheck>& lastCheck() const { return lastCheck_; }

    /// Whether no exchange is under way, not even a poll, and nothing else needs the port.
    bool isFree() const { return !lane_.isBusy() && !portInUse_; }
    /// Like a poll, this is no activity and gives way to all else. The board must be free.
    void askQuietly(Request request);
    void cancelQuietRequest();
    /// For a program that is ending: blocks, and lets only a change of mode or preset go first.
    void askAndWait(const Request& request);
    /// Whether each poll renews the board's trial, which otherwise lapses.
    void setRenewsTrial(bool renews) { renewsTrial_ = renews; }

    /// While other work needs the port, the board is not asked for its status.
    void setPortInUse(bool inUse) { portInUse_ = inUse; }

    /// As last reported; empty while the board does not answer.
    const std::optional<BoardState>& state() const { return state_; }
    /// Whether the board plays exactly these filters, by its own digest.
    bool holds(const Filters& filters) const;
    /// Whether it has stored them in this preset.
    bool stores(const Filters& filters, int preset) const;

    /// The outputs, a bit for each, that would lose their crossover if these filters were pushed.
    std::uint32_t crossoversLostWith(const Filters& filters) const;

    Activity activity() const;
    double progress() const { return lane_.progress(); }
    const QString& error() const { return error_; }

signals:
    void changed();
    void failed(const QString& causeAndRemedy); ///< an exchange; changed() follows

private:
    void begin(Activity activity);
    void exchange(Activity activity, Request request);
    void fail(const QString& error);
    void holdPort();
    void releasePort();

    /// What some filters come to on the board.
    struct Fitted {
        Filters filters;
        std::uint32_t rateHz = 0;
        std::optional<std::uint64_t> digest; ///< empty if no board at this rate can take them
        dsp::Protection protection;
    };
    /// There must be a state().
    const Fitted& fitted(const Filters& filters) const;

    QString port_;
    std::optional<BoardState> state_;
    std::optional<int> pushPreset_;
    std::optional<BoardCheck> lastCheck_;
    Activity activity_ = Activity::Idle;
    QString error_;
    bool portInUse_ = false;
    bool renewsTrial_ = false;
    mutable std::list<Fitted> fitted_; ///< the last asked about first
    std::optional<PortHold> hold_;
    QSocketNotifier unplugged_{QSocketNotifier::Exception};
    QTimer poll_;
    LocalBoard local_;
    JobLane lane_;
};

} // namespace evenseat
