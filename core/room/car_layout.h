#pragma once

#include "core/room/box_room.h"
#include "core/room/simulated_cabin.h"

namespace evenseat {

/// A woofer in a closed box.
struct CarSpeaker {
    Point place = {};
    double resonanceHz = 0;
    double q = 0;
    double gain = 0;
};

/// The car that a CabinModel stands for. Its length runs from the pedals to the rear shelf.
struct CarLayout {
    Point size = {};
    std::vector<Mode> modes;
    std::vector<CarSpeaker> speakers;
    std::vector<Point> positions;
};

/// More speakers, seats or positions leave the others as they were.
CarLayout carLayout(const CabinModel& model, double highestModeHz);

} // namespace evenseat
