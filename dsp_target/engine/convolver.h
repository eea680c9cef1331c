#pragma once

// Convolution without latency. A filter's first partition, its head, runs directly on each sample.
// The later ones need only input from earlier partitions, so overlap-save works out their share,
// the tail, as each partition begins. All but the newest of its terms are summed during the
// partition before, so that no one block bears the whole cost.

#include "dsp_target/engine/filter_set.h"
#include "dsp_target/engine/partition_fft.h"

namespace evenseat::dsp {

inline constexpr int bassPartition = 32;
inline constexpr int driverPartition = 128;

/// A signal's past, as samples and as spectra. Any number of convolvers may read one.
template <int Partition>
class ConvolverInput {
public:
    ConvolverInput() = default;
    ConvolverInput(int maxTaps, Arena& arena) noexcept;

    void reset() noexcept;

    /// How many samples the next append() may take: it must not run into another partition.
    int room() const noexcept { return Partition - filled_ % Partition; }
    void append(const float* samples, int count, PartitionFft& fft) noexcept;

    /// The current partition's samples, with the previous one's ahead of them.
    const float* current() const noexcept { return samples_ + Partition; }
    int filled() const noexcept { return filled_; }

    /// Age 0 is the spectrum of the last two whole partitions.
    const float* spectrum(int age) const noexcept {
        const int slot = newest_ + age;
        return spectra_ + (slot < slots_ ? slot : slot - slots_) * 2 * Partition;
    }

private:
    int slots_ = 0;
    float* samples_ = nullptr;
    float* spectra_ = nullptr;
    int newest_ = 0;
    int filled_ = 0;
};

/// One output: the sum of its inputs, each through a filter of its own.
template <int Partition>
class Convolver {
public:
    using Inputs = std::span<const ConvolverInput<Partition>>;

    Convolver() = default;
    Convolver(int inputs, int maxTaps, Arena& arena) noexcept;

    /// All inputs' filters must be equally long.
    void setFilter(int input, std::span<const float> taps, float gain, PartitionFft& fft) noexcept;
    void reset() noexcept;

    /// The output for the `count` samples just appended to the inputs. A convolver that joins
    /// running inputs is right from the start of their second whole partition.
    void render(Inputs inputs, float* out, int count, PartitionFft& fft) noexcept;

private:
    void addTailTerm(Inputs inputs, int partition, int age) noexcept;

    /// The reversed head, then the spectra of the tail's partitions.
    float* filter(int input) const noexcept { return filters_ + input * filterSize_; }

    int filterSize_ = 0;
    float* filters_ = nullptr;
    float* tail_ = nullptr;
    float* nextTail_ = nullptr; ///< a spectrum, with the terms before nextTerm_
    int tailPartitions_ = 0;
    int nextTerm_ = 0;
};

} // namespace evenseat::dsp
