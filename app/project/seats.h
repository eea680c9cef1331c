#pragma once

#include "app/project/project.h"

namespace evenseat {

struct SeatGroup {
    std::string name;
    std::vector<int> positions = {};
};

using SeatGroups = std::vector<SeatGroup>;

/// In rising order.
std::vector<int> positionsOf(const SeatGroups& groups);

/// Clears the settings that name seats by number.
void forgetSeats(Tune& tune);

/// The groups become seats 1, 2 and so on. Other positions keep their seats, numbered after those.
/// Every tune forgets its seats if their numbers now mean other seats.
void regroupSeats(Project& project, const SeatGroups& groups);

/// Moves the positions to the seat of that name, or else to a new one. Other seats keep their
/// numbers.
void joinSeat(Cabin& cabin, const SeatGroup& group);

} // namespace evenseat
