#pragma once

#include "core/analysis/seat_matrix.h"

namespace evenseat {

/// What would mislead a reader of this matrix's condition curve, a sentence or two each.
std::vector<std::string> notesOn(const SeatMatrix& matrix, const Cabin& cabin);

} // namespace evenseat
