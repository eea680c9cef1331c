#pragma once

namespace evenseat {

class MeasureControl;

/// Looks for sound cards, chooses those of last time if they are there, and remembers each later
/// choice. Simulated cabins are not remembered, so a card that is plugged in later still wins.
void findRememberedDevices(MeasureControl& measuring);

} // namespace evenseat
