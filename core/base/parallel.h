#pragma once

#include <cstddef>
#include <functional>

namespace evenseat {

/// Calls `work` with each index below `count`, spread over the cores, and returns when all are
/// done. Each call must write only what is its own, so that results never depend on the scheduling.
/// The first exception is passed on. Calls made from within `work` run on their own thread alone.
void parallelFor(std::size_t count, const std::function<void(std::size_t)>& work);

} // namespace evenseat
