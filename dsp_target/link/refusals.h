#pragma once

#include "dsp_target/protocol/messages.h"

namespace evenseat {

/// Throws an Error that explains any other outcome.
void requireDone(dsp::Outcome outcome);

/// Throws an Error, with the numbers, unless the board has the rate and room for this layout.
void requireFit(const dsp::FilterLayout& layout, const dsp::BoardInfo& board);

} // namespace evenseat
