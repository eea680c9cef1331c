#include "app/project/seats.h"

#include "measurement/plan.h"

#include <algorithm>

namespace evenseat {

std::vector<int> positionsOf(const SeatGroups& groups) {
    std::vector<int> positions;
    for (const SeatGroup& group : groups)
        positions.insert(positions.end(), group.positions.begin(), group.positions.end());
    std::ranges::sort(positions);
    return positions;
}

void forgetSeats(Tune& tune) {
    tune.settings.seatWeights.clear();
    tune.settings.stage.focusSeats.clear();
}

void regroupSeats(Project& project, const SeatGroups& groups) {
    const Cabin before = project.cabin();
    Cabin cabin = before;
    const auto addSeat = [&](const SeatGroup& group) {
        const int seat = int(cabin.seats.size()) + 1;
        cabin.seats.push_back({.number = seat, .name = group.name});
        for (const int position : group.positions)
            cabin.positions[cabin.positionIndex(position)].seat = seat;
    };

    cabin.seats.clear();
    std::ranges::for_each(groups, addSeat);
    const auto grouped = positionsOf(groups);
    for (const Seat& seat : before.seats) {
        SeatGroup rest{.name = seat.name};
        for (const Position& position : before.positions)
            if (position.seat == seat.number &&
                !std::ranges::binary_search(grouped, position.number))
                rest.positions.push_back(position.number);
        if (!rest.positions.empty())
            addSeat(rest);
    }
    // A position that is still to be measured follows its seat's name into a group.
    for (const int position : project.positionsToMeasure())
        if (const int seat = cabin.positions[cabin.positionIndex(position)].seat;
            seat > std::ssize(groups) && !cabin.seats[cabin.seatIndex(seat)].name.empty())
            joinSeat(cabin, {cabin.seatLabel(seat), {position}});
    if (cabin.positions != before.positions)
        project.changeEveryTune(forgetSeats);
    project.setCabin(std::move(cabin));
}

void joinSeat(Cabin& cabin, const SeatGroup& group) {
    const auto moveTo = [&](int seat) {
        for (const int position : group.positions)
            cabin.positions[cabin.positionIndex(position)].seat = seat;
        dropEmptySeats(cabin);
    };
    const auto named = std::ranges::find(cabin.seats, group.name, &Seat::name);
    if (!group.name.empty() && named != cabin.seats.end()) {
        moveTo(named->number);
        return;
    }
    moveTo(0);
    int number = 1;
    while (std::ranges::count(cabin.seats, number, &Seat::number) > 0)
        ++number;
    cabin.seats.push_back({.number = number, .name = group.name});
    std::ranges::sort(cabin.seats, {}, &Seat::number);
    moveTo(number);
}

} // namespace evenseat
