#pragma once

#include "app/actions/verify.h"
#include "app/workflow/job_lane.h"

namespace evenseat {

class Session;

/// Verifies a session's filters in the background, and gathers the takes.
class VerifyControl : public QObject {
    Q_OBJECT

public:
    explicit VerifyControl(Session& session);

    /// Adds to the positions verified so far, unless other inputs are fed now.
    void start(const VerifySetup& setup);
    /// Silences the outputs, whatever step 5 is playing. What was verified before stays.
    void stop();

    bool isVerifying() const { return lane_.isBusy(); }
    double progress() const { return lane_.progress(); }
    const QString& error() const { return error_; } ///< of the last attempt

    /// Null until a take is done, and again once the session has other filters.
    const VerifyResult* result() const { return result_ ? &*result_ : nullptr; }

    /// The project's latest verification, which every take renews. Null if it has none.
    const StoredVerification* stored() const { return stored_.get(); }
    bool isStale() const { return stale_; }

signals:
    void resultChanged(); ///< result(), stored() or isStale()
    void changed();       ///< anything
    void stopped();       ///< stop() was called, even if no verification was running

private:
    void dropOutdated();
    void followStored();

    Session& session_;
    std::optional<Filters> filters_; ///< what the result, the error or the job belongs to
    std::vector<int> fedInputs_;     ///< of the result
    std::optional<VerifyResult> result_;
    std::shared_ptr<const StoredVerification> stored_;
    bool stale_ = false;
    QString error_;
    JobLane lane_;
};

} // namespace evenseat
