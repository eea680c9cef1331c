#include "dsp_target/engine/partition_fft.h"

#include <kiss_fftr.h>

namespace evenseat::dsp {
namespace {

kiss_fftr_cfg makePlan(int size, int isInverse, Arena& arena) noexcept {
    std::size_t bytes = 0;
    kiss_fftr_alloc(size, isInverse, nullptr, &bytes);
    auto* memory = arena.take<std::byte>(bytes);
    return memory ? kiss_fftr_alloc(size, isInverse, memory, &bytes) : nullptr;
}

} // namespace

PartitionFft::PartitionFft(int partition, Arena& arena) noexcept
    : partition_(partition), forward_(makePlan(2 * partition, 0, arena)),
      inverse_(makePlan(2 * partition, 1, arena)), bins_(arena.take<kiss_fft_cpx>(partition + 1)) {}

void PartitionFft::forward(const float* signal, float* spectrum) noexcept {
    auto* bins = static_cast<kiss_fft_cpx*>(bins_);
    kiss_fftr(forward_, signal, bins);
    for (int k = 0; k < partition_; ++k) {
        spectrum[k] = bins[k].r;
        spectrum[partition_ + k] = bins[k].i;
    }
    spectrum[partition_] = bins[partition_].r;
}

void PartitionFft::inverse(const float* spectrum, float* signal) noexcept {
    auto* bins = static_cast<kiss_fft_cpx*>(bins_);
    for (int k = 1; k < partition_; ++k)
        bins[k] = {spectrum[k], spectrum[partition_ + k]};
    bins[0] = {spectrum[0], 0};
    bins[partition_] = {spectrum[partition_], 0};
    kiss_fftri(inverse_, bins, signal);
}

} // namespace evenseat::dsp
