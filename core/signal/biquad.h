#pragma once

#include <cmath>

namespace evenseat {

/// y[n] = b0 x[n] + b1 x[n-1] + b2 x[n-2] - a1 y[n-1] - a2 y[n-2]
struct Biquad {
    double b0 = 1;
    double b1 = 0;
    double b2 = 0;
    double a1 = 0;
    double a2 = 0;
};

/// Plays a biquad, a sample at a time.
struct RunningBiquad {
    Biquad biquad;
    double floor = 0; ///< smaller outputs become 0, which keeps a long tail out of slow denormals
    double first = 0;
    double second = 0;

    double operator()(double in) {
        double out = biquad.b0 * in + first;
        out = std::abs(out) < floor ? 0 : out;
        first = biquad.b1 * in - biquad.a1 * out + second;
        second = biquad.b2 * in - biquad.a2 * out;
        return out;
    }
};

} // namespace evenseat
