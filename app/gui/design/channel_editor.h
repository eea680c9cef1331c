#pragma once

#include "core/model/design_settings.h"
#include "core/model/filters.h"

#include <QObject>

#include <functional>
#include <set>

namespace evenseat {

class Session;

/// A whole-car design's channels as the user adjusts them, for the tables and the plot alike.
class ChannelEditor : public QObject {
    Q_OBJECT

public:
    explicit ChannelEditor(Session& session, QObject* parent = nullptr);

    /// Those that are designed for, in rising order.
    std::vector<Speaker> speakers() const;
    QString label(int speaker) const;

    /// As entered: the last design's, with what was locked since. It outlasts a design that fails.
    Channel channel(int speaker) const;
    bool isDesigned(int speaker) const;
    FixedChannel locked(int speaker) const;

    /// One undo step. If `change` throws an Error, or its result is not valid, nothing changes.
    void edit(int speaker, const QString& what, const std::function<void(FixedChannel&)>& change);

    /// The speaker whose EQ bands and handles are shown; 0 if there are no speakers.
    int chosen() const;
    void choose(int speaker);

    /// Solo and mute change the plot, and with Live the sound. They are no part of the project.
    bool isSolo(int speaker) const { return solo_.contains(speaker); }
    bool isMuted(int speaker) const { return muted_.contains(speaker); }
    void setSolo(int speaker, bool solo);
    void setMuted(int speaker, bool muted);
    std::set<int> silentSpeakers() const;

signals:
    void changed();
    void chosenChanged();
    void refused(const QString& reason);

private:
    void followSettings();
    void followDesign();

    Session& session_;
    Filters designed_;
    DesignSettings designedFor_;
    DesignSettings shown_; ///< the part of the settings that the channels depend on
    int chosen_ = 0;
    std::set<int> solo_;
    std::set<int> muted_;
};

} // namespace evenseat
