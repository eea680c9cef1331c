#pragma once

// A board's answers in words, the same in every front end.

#include "dsp_target/protocol/messages.h"

#include <QString>

namespace evenseat {

QString toText(const dsp::Name& name);

/// "enabled", "bypassed" or "muted".
QString toText(dsp::BoardMode mode);

/// Cause and remedy; empty if there is no fault.
QString toText(dsp::BoardFault fault);

/// The index of the preset that people know by this number. Throws an Error if there is none.
int presetIndex(int number);

/// Sixteen hexadecimal digits.
QString digestText(std::uint64_t digest);

} // namespace evenseat
