#pragma once

#include "measurement/response/heard_take.h"

namespace evenseat {

/// Pairs of outputs whose responses differ by no more than a gain, at every microphone and in every
/// octave. Speakers that mirror each other are alike in the bass, but not to that degree.
std::vector<Fault> sameSpeakerFaults(const Cabin& cabin, const std::vector<Heard>& heard,
                                     double rateHz);

} // namespace evenseat
