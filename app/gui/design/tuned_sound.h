#pragma once

#include "core/score/car_sound.h"

#include <set>

namespace evenseat {

/// What some positions hear of a whole-car design. It keeps their spectra, so that it can follow
/// a change to a channel without a new design.
class TunedSound {
public:
    /// `car` is the prediction for these filters, and gives the speakers and the target.
    TunedSound(const Measurement& measurement, Filters filters, CarPrediction car,
               const std::vector<int>& positions);

    /// With its gain as it is entered. Does nothing for a speaker that does not play.
    void setChannel(int speaker, const Channel& entered);

    /// The prediction with the curves, and the junctions' losses after, of these positions. Muted
    /// speakers and their junctions are left out.
    CarPrediction heard(const std::set<int>& muted);

private:
    /// The sound of some speakers together: [input][position].
    struct Mix {
        std::vector<std::size_t> indices;
        std::array<std::vector<Spectrum>, 2> spectra;
    };

    void applyChannel(std::size_t index, const Channel& before = {});
    Spectrum responseAfter(const Channel& before, Channel channel);
    Mix mixOf(const std::vector<std::size_t>& indices) const;
    /// Of `others`, and of the speaker at `index` if there is one.
    std::vector<double> levelsDb(const Mix& others, std::optional<std::size_t> index,
                                 int input) const;

    Filters filters_;
    CarPrediction car_;
    CarPaths matrix_; ///< all that is ahead of the channels
    CarPaths paths_;
    std::vector<Speaker> speakers_;
    std::vector<std::vector<Spectrum>> rooms_; ///< [position][index in paths_]
    std::optional<std::size_t> edited_;        ///< the index of the channel that changed last
    Mix rest_;                                 ///< all others that play, which a drag leaves alone
    Channel steady_;                           ///< the filters of its channel that it leaves alone
    Spectrum steadyResponse_;
};

} // namespace evenseat
