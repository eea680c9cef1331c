#pragma once

#include "core/model/design_settings.h"
#include "core/model/filters.h"

#include <functional>
#include <map>
#include <memory>
#include <optional>

namespace evenseat {

struct MeasurePlan;        // measurement/plan.h
struct TakeReport;         // measurement/take_report.h
struct TakeResult;         // measurement/take.h
struct StoredVerification; // app/project/verifications.h

using StoredVerifications = std::vector<std::shared_ptr<const StoredVerification>>;
using TakeReports = std::map<int, std::shared_ptr<const TakeReport>>;

struct FinishedTake {
    std::vector<int> positions; ///< those that no later take has measured again
    std::shared_ptr<const TakeReport> report;
};

struct TuneLabel {
    int id = 1; ///< lasts through edits, but not through saving; tunes are in its order
    std::string name = "Tune 1";
    /// Of a board, from 0. Only a project's sole tune may have none, and goes to the playing one.
    std::optional<int> preset = {};

    bool operator==(const TuneLabel&) const = default;
};

/// One way to play the measured car, such as Driver or Everyone.
struct Tune {
    TuneLabel label = {};
    DesignSettings settings = {};
    std::optional<Filters> filters = {};

    bool operator==(const Tune&) const = default;
};

/// All that a project file holds. Copies share the measurement, so they are cheap.
struct Project {
    std::shared_ptr<const Measurement> measurement = {}; ///< null before measuring
    DesignSettings settings = {};                        ///< of the current tune
    std::optional<Filters> filters = {}; ///< designed from this measurement with these settings

    /// The plan, less what `measurement` holds, so that each speaker, seat and position is stored
    /// once: its cabin lists only what is still to be measured. Null for imported responses.
    /// Use plan() and setPlan().
    std::shared_ptr<const MeasurePlan> storedPlan = {};
    /// By the number of a finished position: the report of the take that measured it. Positions of
    /// one take share the pointer.
    TakeReports takeReports = {};
    StoredVerifications verifications = {}; ///< oldest first, of any tune's filters or earlier ones

    TuneLabel tune = {}; ///< of the current tune
    std::vector<std::shared_ptr<const Tune>> otherTunes = {};

    /// All of them in order, with the current one. For a user's edits, see tunes.h.
    std::vector<Tune> tunes() const;
    void setTunes(const std::vector<Tune>& all, int currentId);
    void changeEveryTune(const std::function<void(Tune&)>& change);
    /// Drops every tune's filters, as a change to the measurement or its cabin requires.
    void dropFilters();

    /// The measurement's cabin, with the seats and positions that are still to be measured.
    Cabin cabin() const;
    /// The one way to change speakers, seats and positions. Throws an Error if `cabin` lacks a
    /// measured speaker or position. Measured positions keep their time bases.
    void setCabin(Cabin cabin);

    bool hasPlan() const { return storedPlan != nullptr; }
    /// With the whole cabin. A project without a plan gives one with no device and no take.
    MeasurePlan plan() const;
    void setPlan(const MeasurePlan& plan);

    /// Adds or replaces a take's positions, adopts its plan, and drops every tune's filters.
    /// Throws an Error if the take was refused, or does not belong with the earlier ones.
    void addTake(const MeasurePlan& plan, const TakeResult& take);
    /// In the order of their first positions.
    std::vector<FinishedTake> finishedTakes() const;
    std::vector<int> positionsToMeasure() const;

    /// These throw an Error that says which step to take first.
    const Measurement& requireMeasurement() const;
    const Filters& requireFilters() const;

    bool hasMeasured(int position) const;
    bool isSimulated() const { return measurement && measurement->origin == Origin::Simulated; }
};

} // namespace evenseat
