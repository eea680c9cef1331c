#include "core/signal/minimum_phase.h"

namespace evenseat {

Spectrum minimumPhase(std::span<const double> gains, const RealFft& fft) {
    Spectrum logarithm;
    for (const double gain : gains)
        logarithm.emplace_back(std::log(std::max(gain, 1e-12)));
    // Folding the real cepstrum onto positive time gives that of the minimum-phase response.
    std::vector<double> cepstrum = fft.inverse(logarithm);
    cepstrum.resize(fft.bins());
    for (std::size_t index = 1; index + 1 < cepstrum.size(); ++index)
        cepstrum[index] *= 2;
    Spectrum response = fft.forward(cepstrum);
    for (Complex& bin : response)
        bin = std::exp(bin);
    return response;
}

} // namespace evenseat
