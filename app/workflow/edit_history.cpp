#include "app/workflow/edit_history.h"

#include "app/project/verifications.h"

namespace evenseat {

namespace {
constexpr std::size_t maxStates = 200;
}

void EditHistory::reset(Project project) {
    states_ = {State{std::move(project), {}, ++lastRevision_}};
    index_ = 0;
    endGroup();
}

void EditHistory::add(Project project, const QString& what) {
    // A group keeps the name of its first edit: adding a pick and dragging it on is adding it.
    State state{std::move(project), groupHasStep_ ? states_[index_].what : what, ++lastRevision_};
    states_.resize(groupHasStep_ ? index_ : index_ + 1);
    states_.push_back(std::move(state));
    if (states_.size() > maxStates)
        states_.pop_front();
    index_ = states_.size() - 1;
    groupHasStep_ = grouping_;
}

void EditHistory::attach(const Tune& tune) {
    states_[index_].project.changeEveryTune([&](Tune& each) {
        if (each.label.id == tune.label.id)
            each = tune;
    });
}

void EditHistory::attach(const std::shared_ptr<const StoredVerification>& verification) {
    for (State& state : states_)
        addVerification(state.project, verification);
}

void EditHistory::beginGroup() {
    grouping_ = true;
    groupHasStep_ = false;
}

void EditHistory::endGroup() {
    grouping_ = groupHasStep_ = false;
}

QString EditHistory::undoText() const {
    return index_ > 0 ? states_[index_].what : QString();
}

QString EditHistory::redoText() const {
    return index_ + 1 < states_.size() ? states_[index_ + 1].what : QString();
}

void EditHistory::undo() {
    groupHasStep_ = false;
    if (index_ > 0)
        --index_;
}

void EditHistory::redo() {
    groupHasStep_ = false;
    if (index_ + 1 < states_.size())
        ++index_;
}

} // namespace evenseat
