#pragma once

#include "core/base/units.h"

#include <cstddef>
#include <memory>
#include <span>

namespace evenseat {

/// The transform of real signals, in double precision. Forward is the plain sum, and inverse undoes
/// it. Plans are shared, so making one again is cheap, and any thread may use one.
class RealFft {
public:
    /// `size` is even; it is quick when its only factors are 2, 3 and 5.
    explicit RealFft(std::size_t size);

    std::size_t size() const { return size_; }
    std::size_t bins() const { return size_ / 2 + 1; }

    /// Fewer than size() samples are padded with zeros; more wrap around.
    Spectrum forward(std::span<const double> samples) const;
    Spectrum forward(std::span<const float> samples) const;

    /// Missing bins at the top count as zero.
    std::vector<double> inverse(std::span<const Complex> spectrum) const;

private:
    struct Plan;
    std::size_t size_;
    std::shared_ptr<const Plan> plan_;
};

/// The smallest quick size that holds `samples`.
std::size_t quickFftSize(std::size_t samples);

/// The whole linear convolution.
std::vector<double> convolve(std::span<const double> first, std::span<const double> second);

} // namespace evenseat
