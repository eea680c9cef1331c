#include "core/signal/products.h"

// Built twice, and chosen when the program starts. Neither fuses a multiply with an add, so both
// give the same bits.
#if defined(__x86_64__) && defined(__GLIBC__)
#define EVENSEAT_WIDE_VECTORS __attribute__((target_clones("avx2", "default")))
#else
#define EVENSEAT_WIDE_VECTORS
#endif

namespace evenseat {

EVENSEAT_WIDE_VECTORS void addProducts(std::span<Complex> sums, std::span<const Complex> first,
                                       std::span<const Complex> second) {
    for (std::size_t bin = 0; bin < sums.size(); ++bin)
        sums[bin] += first[bin] * second[bin];
}

EVENSEAT_WIDE_VECTORS void addConjugateProducts(std::span<Complex> sums,
                                                std::span<const Complex> first,
                                                std::span<const Complex> second) {
    for (std::size_t bin = 0; bin < sums.size(); ++bin)
        sums[bin] += std::conj(first[bin]) * second[bin];
}

} // namespace evenseat
