#pragma once

#include "core/model/measurement.h"

namespace evenseat::test {

struct Recovery {
    long delayFrames = 0;    ///< by which the measured responses are later than the true ones
    double gain = 0;         ///< measured over true
    double worstErrorDb = 0; ///< of any one path over 50-500 Hz, against that path's own energy
};

/// Compares two matrices of one rate and shape, apart from one common delay and gain.
Recovery compareMatrices(const Measurement& measured, const Measurement& truth);

/// The worst path's error within a band, apart from one delay, which may be a fraction of a frame.
double errorApartFromDelayDb(const Measurement& measured, const Measurement& truth,
                             Band band = {50, 500});

} // namespace evenseat::test
