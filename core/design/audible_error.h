#pragma once

#include "core/design/problem.h"
#include "core/signal/octave_smoother.h"

namespace evenseat {

/// What a listener minds at every position: uneven smoothed level, sound before the arrival, and
/// ringing after it. Phase costs nothing as long as it does none of that.
class AudibleError {
public:
    /// When the band should arrive at each position, and how loud against the unequalized level.
    AudibleError(const DesignProblem& problem, const std::vector<double>& arrivalsS,
                 double levelDb);

    /// As a DriveCost. One call at a time.
    double operator()(const std::vector<Spectrum>& drives, std::vector<Spectrum>& slopes) const;

private:
    struct Heard {
        Spectrum spectrum;
        std::vector<double> powers; ///< in each window
        std::vector<double> levelsDb;
        double meanDb = 0;
        double timingCost = 0;
        Spectrum slope;
    };

    void listen(std::size_t position, const std::vector<Spectrum>& drives, Heard& heard) const;
    double addLevelCosts(std::vector<Heard>& heard) const;
    void addLevelSlope(Heard& heard, const std::vector<double>& byLevel) const;

    const DesignProblem& problem_;
    double levelDb_;

    OctaveSmoother smoother_;
    RealFft fft_; ///< only as long as the band needs
    Spectrum bandPass_;
    std::vector<std::vector<double>> untimely_; ///< [position]: the cost of each sample's energy
    mutable std::vector<Heard>
        heard_; ///< kept between calls, or paging it in costs more than the sums
};

} // namespace evenseat
