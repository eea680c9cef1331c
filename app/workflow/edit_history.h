#pragma once

#include "app/project/project.h"

#include <QString>

#include <cstdint>
#include <deque>

namespace evenseat {

/// The project after each edit. Every state has a revision that no other ever has.
class EditHistory {
public:
    EditHistory() { reset({}); }

    void reset(Project project);

    /// Drops what could have been redone.
    void add(Project project, const QString& what);

    /// The edits between these two are one step.
    void beginGroup();
    void endGroup();
    bool isGrouping() const { return grouping_; }

    /// A tune's filters are no edit, but they stay with their state, so that undo brings back the
    /// very same. So do settings that follow from the measurement, such as the default band.
    void attach(const Tune& tune);

    /// A verification is a fact, not an edit: every state gets it, so that no undo loses it.
    void attach(const std::shared_ptr<const StoredVerification>& verification);

    const Project& project() const { return states_[index_].project; }
    std::uint64_t revision() const { return states_[index_].revision; }

    QString undoText() const;
    QString redoText() const;
    void undo();
    void redo();

private:
    struct State {
        Project project;
        QString what;
        std::uint64_t revision = 0;
    };

    std::deque<State> states_;
    std::size_t index_ = 0;
    std::uint64_t lastRevision_ = 0;
    bool grouping_ = false;
    bool groupHasStep_ = false;
};

} // namespace evenseat
