#pragma once

#include "core/lines.hpp"

namespace Ifpack2RSAI {

/// The product of a row with x. The sum depends on the order of its entries alone.
template <class Scalar, class Vector>
KOKKOS_FORCEINLINE_FUNCTION auto rowTimes(const Lines<Scalar>& A, Index i, const Vector& x) {
  using Value = std::decay_t<decltype(x[0])>;
  const Index* const index = A.index.data();
  const Scalar* const value = A.value.data();
  Offset e = A.start(i);
  const Offset last = A.start(i + 1);
  if constexpr (!isGpu) {
    // The product is bound by memory, and the processor does not fetch so far ahead by itself.
    const Offset ahead = min(e + 128, A.entries());
    __builtin_prefetch(value + ahead);
    __builtin_prefetch(index + ahead);
  }
  // Two sums, as each must wait for its last term.
  Value even(0), odd(0);
  for (; e + 1 < last; e += 2) {
    even += Value(value[e]) * x[index[e]];
    odd += Value(value[e + 1]) * x[index[e + 1]];
  }
  if (e < last) even += Value(value[e]) * x[index[e]];
  return even + odd;
}

}  // namespace Ifpack2RSAI
