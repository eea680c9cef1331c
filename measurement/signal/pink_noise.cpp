#include "measurement/signal/pink_noise.h"

#include "core/numeric/seeded_random.h"
#include "measurement/levels.h"
#include "measurement/signal/periodic.h"

namespace evenseat {

Samples pinkNoisePeriod(Band band, double rateHz, std::size_t frames, double edgeOctaves) {
    const RealFft fft(frames);
    SeededRandom random(1, 1);
    Spectrum spectrum(fft.bins());
    for (std::size_t bin = 1; bin < spectrum.size(); ++bin) {
        const double hz = double(bin) * rateHz / double(fft.size());
        const double octavesInside = std::log2(std::min(hz / band.lowHz, band.highHz / hz));
        const double edge =
            edgeOctaves > 0 ? smoothStep(octavesInside / edgeOctaves) : double(band.contains(hz));
        spectrum[bin] = std::polar(edge / std::sqrt(hz), random.within(pi));
    }
    const std::vector<double> samples = fft.inverse(spectrum);
    Samples period(samples.begin(), samples.end());
    const float peak = peakOf(period);
    for (float& sample : period)
        sample /= peak;
    return period;
}

Samples repeated(const Samples& period, std::size_t frames, double gain, std::size_t fadeInFrames,
                 std::size_t fadeOutFrames) {
    const auto fade = [](std::size_t fromEnd, std::size_t length) {
        return fromEnd < length ? smoothStep(double(fromEnd) / double(length)) : 1;
    };
    Samples samples(frames);
    for (std::size_t frame = 0; frame < frames; ++frame) {
        const double edge =
            std::min(fade(frame, fadeInFrames), fade(frames - 1 - frame, fadeOutFrames));
        samples[frame] = float(gain * edge * period[frame % period.size()]);
    }
    return samples;
}

} // namespace evenseat
