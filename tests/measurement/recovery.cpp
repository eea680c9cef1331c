#include "tests/measurement/recovery.h"

#include "core/signal/arrival.h"
#include "core/signal/fft.h"

namespace evenseat::test {
namespace {

std::vector<Spectrum> spectraOf(const Measurement& measurement, const RealFft& fft) {
    std::vector<Spectrum> spectra;
    for (const auto& row : measurement.responses)
        for (const Samples& response : row)
            spectra.push_back(fft.forward(response));
    return spectra;
}

} // namespace

Recovery compareMatrices(const Measurement& measured, const Measurement& truth) {
    const RealFft fft(
        quickFftSize(2 * std::max(measured.responses[0][0].size(), truth.responses[0][0].size())));
    const std::vector<Spectrum> got = spectraOf(measured, fft);
    const std::vector<Spectrum> wanted = spectraOf(truth, fft);

    Spectrum cross(fft.bins());
    for (std::size_t path = 0; path < wanted.size(); ++path)
        for (std::size_t bin = 0; bin < fft.bins(); ++bin)
            cross[bin] += got.at(path)[bin] * std::conj(wanted[path][bin]);
    const std::vector<double> match = fft.inverse(cross);
    const long size = long(fft.size());
    const long lag = std::ranges::max_element(match) - match.begin();
    Recovery recovery{.delayFrames = lag < size / 2 ? lag : lag - size, .worstErrorDb = -300};

    const double stepHz = truth.rateHz / double(size);
    const auto sumOverBand = [&](const auto& term) {
        double sum = 0;
        for (auto bin = std::size_t(50 / stepHz); double(bin) * stepHz <= 500; ++bin)
            sum += term(bin, delayResponse(double(bin), double(lag) / double(size)));
        return sum;
    };
    std::vector<double> energies;
    double total = 0;
    for (const Spectrum& path : wanted)
        total += energies.emplace_back(
            sumOverBand([&](std::size_t bin, Complex) { return std::norm(path[bin]); }));
    recovery.gain =
        sumOverBand([&](std::size_t bin, Complex delay) { return (cross[bin] / delay).real(); }) /
        total;

    for (std::size_t path = 0; path < wanted.size(); ++path) {
        const double error = sumOverBand([&](std::size_t bin, Complex delay) {
            return std::norm(got[path][bin] / (recovery.gain * delay) - wanted[path][bin]);
        });
        // In this order, so that NaN comes through.
        recovery.worstErrorDb = std::max(powerToDb(error / energies[path]), recovery.worstErrorDb);
    }
    return recovery;
}

double errorApartFromDelayDb(const Measurement& measured, const Measurement& truth, Band band) {
    const RealFft fft(
        quickFftSize(2 * std::max(measured.responses[0][0].size(), truth.responses[0][0].size())));
    const FrequencyGrid grid{truth.rateHz / double(fft.size()), fft.bins()};
    const std::vector<Spectrum> got = spectraOf(measured, fft);
    const std::vector<Spectrum> wanted = spectraOf(truth, fft);
    const std::size_t first = grid.binFrom(band.lowHz);
    Spectrum cross(grid.binFrom(band.highHz));
    for (std::size_t path = 0; path < wanted.size(); ++path)
        for (std::size_t bin = first; bin < cross.size(); ++bin)
            cross[bin] += got.at(path)[bin] * std::conj(wanted[path][bin]);
    const Spectrum delay = grid.delay(strongestPulse(cross, {grid.stepHz, cross.size()}).timeS);

    double worstDb = -300;
    for (std::size_t path = 0; path < wanted.size(); ++path) {
        double error = 0;
        double energy = 0;
        for (std::size_t bin = first; bin < cross.size(); ++bin) {
            error += std::norm(got[path][bin] - delay[bin] * wanted[path][bin]);
            energy += std::norm(wanted[path][bin]);
        }
        worstDb = std::max(powerToDb(error / energy), worstDb);
    }
    return worstDb;
}

} // namespace evenseat::test
