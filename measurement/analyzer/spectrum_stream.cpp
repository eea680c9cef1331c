#include "measurement/analyzer/spectrum_stream.h"

namespace evenseat {

SpectrumStream::SpectrumStream(double rateHz, Band range, const LevelCurve& microphone)
    : fft_(analyzerPeriodFrames(rateHz)), stepHz_(rateHz / double(fft_.size())), range_(range) {
    const auto size = double(fft_.size());
    for (std::size_t frame = 0; frame < fft_.size(); ++frame)
        window_.push_back(0.5 - 0.5 * std::cos(2 * pi * double(frame) / size));
    constexpr double windowPower = 3.0 / 8;
    for (std::size_t bin = 0; bin < fft_.bins(); ++bin) {
        const double microphoneDb = microphone.dbAt(std::max(double(bin), 0.5) * stepHz_);
        binWeights_.push_back(2 * dbToGain(-2 * microphoneDb) / (windowPower * size * size));
    }
}

std::optional<BandSpectrum> SpectrumStream::next(std::span<const float> hop) {
    samples_.insert(samples_.end(), hop.begin(), hop.end());
    if (samples_.size() < fft_.size())
        return std::nullopt;
    if (blocks_.size() == spectraPerSecond)
        blocks_.pop_front();
    blocks_.push_back(spectrumOfBlock());
    samples_.erase(samples_.begin(), samples_.begin() + std::ptrdiff_t(hopFrames()));
    if (blocks_.size() < spectraPerSecond)
        return std::nullopt;
    BandSpectrum spectrum;
    for (const BandSpectrum& block : blocks_)
        spectrum.add(block, 1.0 / spectraPerSecond);
    return spectrum;
}

void SpectrumStream::restart() {
    samples_.clear();
    blocks_.clear();
}

BandSpectrum SpectrumStream::spectrumOfBlock() const {
    std::vector<double> block = window_;
    for (std::size_t frame = 0; frame < block.size(); ++frame)
        block[frame] *= samples_[frame];
    const Spectrum bins = fft_.forward(block);
    std::vector<double> powers = binWeights_;
    for (std::size_t bin = 0; bin < bins.size(); ++bin)
        powers[bin] *= std::norm(bins[bin]);
    return {powers, stepHz_, range_};
}

} // namespace evenseat
