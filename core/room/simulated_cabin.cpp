#include "core/room/simulated_cabin.h"

#include "core/base/parallel.h"
#include "core/room/car_layout.h"
#include "core/room/signal_chain.h"
#include "core/signal/fft.h"

namespace evenseat {
namespace {

constexpr double responseS = 0.5;
constexpr double crossoverHz = 600; // from modes to rays
constexpr double highestModeHz = 800;
constexpr double wallReflection = 0.72;
constexpr double overallGain = 3; // brings a path near 0 dB

/// A fourth-order Linkwitz-Riley crossover.
Complex joined(Complex low, Complex high, double hz) {
    const Complex lowSide = lowPass(hz, crossoverHz, std::sqrt(0.5));
    const Complex highSide = highPass(hz, crossoverHz, std::sqrt(0.5));
    return low * lowSide * lowSide + high * highSide * highSide;
}

Spectrum speakerResponse(const CarSpeaker& speaker, const FrequencyGrid& grid, double rateHz) {
    Spectrum response(grid.bins);
    for (std::size_t bin = 0; bin < grid.bins; ++bin) {
        const double hz = grid.hz(bin);
        response[bin] = overallGain * speaker.gain * highPass(hz, speaker.resonanceHz, speaker.q) *
                        bandLimit(hz, rateHz) * delayResponse(hz, simulatedLeadS);
    }
    return response;
}

} // namespace

Measurement simulateCabin(const CabinModel& model, double rateHz) {
    requireSimulatedRate(rateHz);
    const CarLayout car = carLayout(model, highestModeHz);
    const RealFft fft(quickFftSize(std::size_t(responseS * rateHz)));
    const FrequencyGrid grid{rateHz / double(fft.size()), fft.bins()};
    const BoxRoom room(car.size, car.modes, grid);
    std::vector<Spectrum> speakers;
    for (const CarSpeaker& speaker : car.speakers)
        speakers.push_back(speakerResponse(speaker, grid, rateHz));

    Measurement measurement{cabinOf(model), Origin::Simulated, rateHz, {}};
    measurement.responses.resize(car.positions.size());
    parallelFor(car.positions.size(), [&](std::size_t row) {
        for (std::size_t column = 0; column < speakers.size(); ++column) {
            const Point& source = car.speakers[column].place;
            Spectrum path = room.modalResponse(source, car.positions[row]);
            const Spectrum rays = room.rayResponse(source, car.positions[row], wallReflection);
            for (std::size_t bin = 0; bin < grid.bins; ++bin)
                path[bin] = speakers[column][bin] * joined(path[bin], rays[bin], grid.hz(bin));
            const std::vector<double> samples = fft.inverse(path);
            measurement.responses[row].emplace_back(samples.begin(), samples.end());
        }
    });
    return measurement;
}

} // namespace evenseat
