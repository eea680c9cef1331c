#include "app/project/project.h"

#include "core/base/error.h"
#include "measurement/take.h"

#include <algorithm>
#include <utility>

namespace evenseat {

std::vector<Tune> Project::tunes() const {
    std::vector<Tune> all{{tune, settings, filters}};
    for (const auto& other : otherTunes)
        all.push_back(*other);
    std::ranges::sort(all, {}, [](const Tune& each) { return each.label.id; });
    return all;
}

void Project::setTunes(const std::vector<Tune>& all, int currentId) {
    otherTunes.clear();
    for (const Tune& each : all) {
        if (each.label.id == currentId)
            std::tie(tune, settings, filters) = std::tie(each.label, each.settings, each.filters);
        else
            otherTunes.push_back(std::make_shared<const Tune>(each));
    }
}

void Project::changeEveryTune(const std::function<void(Tune&)>& change) {
    std::vector<Tune> all = tunes();
    std::ranges::for_each(all, change);
    setTunes(all, tune.id);
}

void Project::dropFilters() {
    changeEveryTune([](Tune& each) { each.filters.reset(); });
}

Cabin Project::cabin() const {
    if (!measurement)
        return storedPlan ? storedPlan->cabin : Cabin();
    Cabin whole = measurement->cabin;
    if (storedPlan) {
        std::ranges::copy(storedPlan->cabin.seats, std::back_inserter(whole.seats));
        std::ranges::copy(storedPlan->cabin.positions, std::back_inserter(whole.positions));
        std::ranges::sort(whole.seats, {}, &Seat::number);
        std::ranges::sort(whole.positions, {}, &Position::number);
    }
    return whole;
}

void Project::setCabin(Cabin cabin) {
    if (measurement) {
        if (!std::ranges::equal(cabin.speakers, measurement->cabin.speakers, {}, &Speaker::number,
                                &Speaker::number))
            throw Error("These are not the speakers that were measured.",
                        "Start a new measurement for other speakers.");
        Cabin measured{std::exchange(cabin.speakers, {}), cabin.seats,
                       measurement->cabin.positions};
        for (Position& position : measured.positions) {
            const Position& given = cabin.positions[cabin.positionIndex(position.number)];
            position.seat = given.seat;
            position.place = given.place ? given.place : position.place;
        }
        dropEmptySeats(measured);
        std::erase_if(cabin.positions, [&](const Position& at) { return hasMeasured(at.number); });
        for (const Seat& seat : measured.seats)
            std::erase(cabin.seats, seat);
        if (measured != measurement->cabin) {
            auto changed = std::make_shared<Measurement>(*measurement);
            changed->cabin = std::move(measured);
            measurement = std::move(changed);
        }
    }
    if (storedPlan && storedPlan->cabin != cabin) {
        auto changed = std::make_shared<MeasurePlan>(*storedPlan);
        changed->cabin = std::move(cabin);
        storedPlan = std::move(changed);
    }
}

MeasurePlan Project::plan() const {
    MeasurePlan whole = storedPlan ? *storedPlan : MeasurePlan();
    whole.cabin = cabin();
    for (Position& position : whole.cabin.positions)
        position.timeBase = 0; // it results from a take, and is no part of a plan
    return whole;
}

void Project::setPlan(const MeasurePlan& plan) {
    storedPlan = std::make_shared<const MeasurePlan>(plan);
    setCabin(plan.cabin);
}

void Project::addTake(const MeasurePlan& plan, const TakeResult& take) {
    const Measurement none;
    measurement =
        std::make_shared<const Measurement>(mergeTake(measurement ? *measurement : none, take));
    setPlan(plan);
    dropFilters();
    const auto report = std::make_shared<const TakeReport>(take.report);
    for (const Position& position : take.measurement.cabin.positions)
        takeReports[position.number] = report;
}

std::vector<int> Project::positionsToMeasure() const {
    std::vector<int> numbers;
    if (storedPlan)
        for (const Position& position : storedPlan->cabin.positions)
            numbers.push_back(position.number);
    return numbers;
}

std::vector<FinishedTake> Project::finishedTakes() const {
    std::vector<FinishedTake> takes;
    for (const auto& [position, report] : takeReports) {
        if (const auto take = std::ranges::find(takes, report, &FinishedTake::report);
            take != takes.end())
            take->positions.push_back(position);
        else if (report)
            takes.push_back({{position}, report});
    }
    return takes;
}

const Measurement& Project::requireMeasurement() const {
    if (!measurement)
        throw Error("The project holds no measurement.", "Measure or import responses first.");
    return *measurement;
}

bool Project::hasMeasured(int position) const {
    return measurement &&
           std::ranges::count(measurement->cabin.positions, position, &Position::number) > 0;
}

const Filters& Project::requireFilters() const {
    if (!filters)
        throw Error("The project holds no filters.", "Design them first.");
    return *filters;
}

} // namespace evenseat
