#pragma once

// A model of the sound a little way from where a microphone stood.

#include "core/model/bass_responses.h"
#include "core/numeric/seeded_random.h"
#include "core/signal/frequency_grid.h"

namespace evenseat {

/// How far a head is from a seat's only position.
inline constexpr double headMovementM = 0.11;

/// Half as fine as fineGrid, which is enough for a mean over random draws.
inline constexpr FrequencyGrid movementGrid{0.25, 4001};

/// The correlation between two places in a diffuse sound field.
double correlationOver(double distanceM, double hz);

/// Random responses of unit power that decay as a cabin does within a band.
class RandomResponses {
public:
    RandomResponses(const BassResponses& bass, Band band);

    /// On movementGrid.
    std::span<const Complex> draw(SeededRandom& random) const;

private:
    std::vector<Spectrum> pool_;
};

/// The paths to one position, for a head that has moved away from it.
class MovingHead {
public:
    MovingHead(const std::vector<Samples>& responses, double distanceM);

    /// One draw of what it hears, on movementGrid, with sound `speedRatio` times as fast as
    /// measured.
    Spectrum heard(const std::vector<Spectrum>& drives, double speedRatio,
                   const RandomResponses& responses, SeededRandom& random) const;

private:
    std::vector<Spectrum> kept_;               ///< of each path, what is still the same there
    std::vector<std::vector<double>> unknown_; ///< the RMS of the rest
};

} // namespace evenseat
