#pragma once

#include "core/base/progress.h"
#include "core/model/filters.h"

#include <QString>

namespace evenseat {

/// What a board took.
struct PushReceipt {
    QString boardName;
    int rateHz = 0;
    int outputs = 0; ///< that the filters feed
    double latencyMs = 0;
};

/// Greets the board at `port`, fits the filters to it and uploads them. Blocks until the board
/// plays them, on any thread. Throws an Error or Cancelled, and the board then keeps what it had.
PushReceipt pushFilters(const Filters& filters, const QString& port, const Progress& progress = {});

} // namespace evenseat
