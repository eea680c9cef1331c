#pragma once

#include "app/actions/push.h"
#include "app/workflow/readiness.h"
#include "app/workflow/session.h"

namespace evenseat {

/// Which tunes the board holds, and the way from one click to a push of them all.
class PushAllControl : public QObject {
    Q_OBJECT

public:
    /// A tune against its preset.
    enum class Holding { Unknown, Empty, Other, Stored, Playing };

    /// All that the user has to agree to, and what is sent then.
    struct Offer {
        std::vector<PresetFilters> presets; ///< with the current tune last
        QString concerns;                   ///< plain text; empty if there are none
        bool removesCrossovers = false;
    };

    explicit PushAllControl(Workspace& workspace);

    /// Unknown without a board, a preset or current filters.
    Holding holding(const TuneState& tune) const;

    Readiness readiness() const;

    /// Waits until every tune is designed, and then emits offered(), unless an edit comes first.
    void request();
    void cancel();
    bool isWaiting() const { return waiting_; }
    /// Why the last request came to nothing.
    const QString& error() const { return error_; }

    /// Pushes, if the board is still ready.
    void accept(const Offer& offer);

signals:
    void offered(const Offer& offer);
    void changed();

private:
    void follow();
    void finish(const QString& error);
    Offer makeOffer() const;

    Workspace& workspace_;
    bool waiting_ = false;
    QString error_;
};

} // namespace evenseat
