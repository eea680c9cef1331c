#pragma once

#include "core/analysis/seat_matrix.h"

namespace evenseat {

/// What would mislead a reader of this matrix's condition curve, a sentence or two each.
std::vector<std::string> notesOn(const SeatMatrix& matrix, const Cabin& cabin);

/// For speakers, by label, that are lost in the noise somewhere in the band.
std::string noiseNote(const std::vector<std::string>& speakers);

/// For positions on more than one time base.
std::string timingNote(ConditionKind kind);

} // namespace evenseat
