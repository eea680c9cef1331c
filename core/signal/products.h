#pragma once

// The inner loops of every design. Each runs over the length of `sums`.

#include "core/base/units.h"

#include <span>

namespace evenseat {

/// sums += first x second
void addProducts(std::span<Complex> sums, std::span<const Complex> first,
                 std::span<const Complex> second);

/// sums += conj(first) x second
void addConjugateProducts(std::span<Complex> sums, std::span<const Complex> first,
                          std::span<const Complex> second);

} // namespace evenseat
