#pragma once

#include "app/actions/design.h"
#include "app/workflow/step_status.h"
#include "core/analysis/analysis.h"

#include <QObject>

#include <functional>
#include <memory>

namespace evenseat {

/// How one of the project's tunes stands.
struct TuneState {
    TuneLabel label;
    StepStatus status;
    std::shared_ptr<const DesignResult> design; ///< null unless it belongs to the latest edit

    bool operator==(const TuneState&) const = default;
};

/// The open project and all that follows from it. Every edit comes through here, and whatever it
/// outdates is redone in the background: analysis, then picks, then design, then the other tunes.
/// Settings and results are those of the current tune.
///
/// Results are null until there is one, and after their step has failed. A pointer stays valid
/// until its signal is next emitted. Use a session from its own thread only.
class Session : public QObject {
    Q_OBJECT

public:
    explicit Session(QObject* parent = nullptr);
    ~Session() override;

    /// Starts afresh, with no undo. Stored filters are kept as they are until an edit outdates
    /// them. `path` is empty for a project that has no file.
    void open(const Project& project, const QString& path = {});

    /// The project as it would be saved: with filters only if they are current.
    const Project& project() const;
    const QString& path() const;
    bool isModified() const;

    /// Throws an Error if it cannot be written.
    void save(const QString& path);

    const Measurement* measurement() const;
    const DesignSettings& settings() const;

    /// One undo step each. `what` names it in the menu, as in "Move pick". Bad settings are taken
    /// too: they show as a failed step, and can be undone.
    void setSettings(const DesignSettings& settings, const QString& what);
    void setMeasurement(std::shared_ptr<const Measurement> measurement, const QString& what);
    /// Takes the measurement, the plan and the take reports of `measured`, and keeps the tunes.
    void setMeasured(Project measured, const QString& what);
    /// Changes the speakers, seats or positions of a measured project. Finished takes are kept.
    void editCabin(const std::function<void(Cabin&)>& change, const QString& what);

    const TuneLabel& currentTune() const { return project().tune; }
    /// All of them, in order. Valid until statusChanged().
    const std::vector<TuneState>& tunes() const;
    /// One undo step, for the edits of app/project/tunes.h, whose Errors it passes on.
    void editTunes(const std::function<void(Project&)>& change, const QString& what);

    /// Keeps it with the project, which is then modified. It is no undo step.
    void storeVerification(const std::shared_ptr<const StoredVerification>& verification);

    /// The edits between these two are one undo step, and results keep coming while they do.
    void beginDrag();
    void endDrag();

    /// What would be undone or redone; empty if there is nothing.
    QString undoText() const;
    QString redoText() const;
    void undo();
    void redo();

    const Analysis* analysis() const;
    const Prediction* unequalized() const;    ///< of the chosen speakers, at the designed positions
    const PickAnalysis* pickAnalysis() const; ///< always one that analysis() made
    const DesignResult* design() const;       ///< for showing: it may lag behind the settings

    /// What the picks changed in the current filters. It follows a little after them.
    const PickEffects* pickEffects() const;

    /// For pushing and exporting: null unless they belong to the latest edit.
    const Filters* currentFilters() const;

    StepStatus analysisStatus() const; ///< of analysis(), unequalized() and pickAnalysis()
    StepStatus designStatus() const;
    bool isWorking() const; ///< on any tune

    /// Stops the background work until the next edit, or until resume().
    void cancel();
    void resume();

signals:
    void measurementChanged();
    void settingsChanged();
    void analysisChanged(); ///< analysis() and unequalized()
    void pickAnalysisChanged();
    void designChanged();
    void pickEffectsChanged();
    void statusChanged();  ///< either status, currentFilters() or tunes()
    void historyChanged(); ///< undo, redo, path(), isModified() or the verifications
    void edited();         ///< by the user: any edit, undo, redo or opening

private:
    void edit(Project project, const QString& what);
    void refresh();

    struct Data;
    std::unique_ptr<Data> data_;
};

} // namespace evenseat
