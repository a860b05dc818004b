#pragma once

// Vectors over a rank's own indices and their ghosts, in double precision. Every result is the same
// on any ranks and threads: rows are summed in their order, and inner products in integers.

#include <array>

#include "core/multiply.hpp"
#include "sparse/distributed_matrix.hpp"
#include "sparse/halo.hpp"

namespace Ifpack2RSAI {

/// A matrix that can multiply such vectors. All members are collective.
template <class Scalar>
class RowProduct {
 public:
  using Vector = Array<Wide<Scalar>>;

  explicit RowProduct(const DistributedRows<Scalar>& A) : rows_(A.rows), halo_(A.columns) {}

  /// The entries that x needs, with the ghosts.
  Index size() const { return halo_.size; }

  /// y = diag(factors) A x, where there are factors. It sets the ghosts of x.
  void multiply(const Vector& x, const Vector& y, const Array<double>& factors = {}) const {
    halo_.update(x);
    const Lines<Scalar>& A = rows_;
    forEach(
        "multiply", A.count(), KOKKOS_LAMBDA(Index i) {
          y(i) = rowTimes(A, i, x.data()) * (factors.size() > 0 ? factors(i) : 1.0);
        });
  }

 private:
  Lines<Scalar> rows_;
  Halo halo_;
};

/// Several Sums, or several Largest, in one reduction.
template <class Total, int count>
struct Several {
  KOKKOS_FUNCTION void join(const Several& other) {
    for (int s = 0; s < count; ++s) each[s].join(other.each[s]);
  }

  /// Collective.
  void reduceOverRanks(const Comm& comm, Teuchos::EReductionType type) {
    std::vector<decltype(Total::value)*> variables;
    for (Total& total : each) variables.push_back(&total.value);
    reduceInPlace(comm, type, variables);
  }

  Total each[count];
};

/// The sums of the `terms` values that termsAt(i) gives as a Kokkos::Array, over `count` own
/// indices, where all ranks have n. The terms are cut to a common fixed point, at which n of them
/// cannot overflow. Collective.
template <class Value, int terms, class TermsAt>
std::array<Value, terms> sumsInAnyOrder(const Comm& comm, Index count, std::int64_t n,
                                        const TermsAt& termsAt) {
  constexpr int size = terms * (isComplex<Value> ? 2 : 1);
  using Maxima = Several<Largest<double>, size>;
  using Counts = Several<Sum<std::int64_t>, size>;
  auto largest = totalOf<Maxima>(
      "largestTerms", count, KOKKOS_LAMBDA(Index i, Maxima & total) {
        const Kokkos::Array<Value, terms> values = termsAt(i);
        const auto* const x = reinterpret_cast<const double*>(&values[0]);
        for (int s = 0; s < size; ++s)
          total.each[s].join({x[s] != x[s] ? HUGE_VAL : std::abs(x[s])});
      });
  largest.reduceOverRanks(comm, Teuchos::REDUCE_MAX);

  std::array<Value, terms> result;
  auto* const sums = reinterpret_cast<double*>(result.data());
  std::fill_n(sums, size, HUGE_VAL);
  Kokkos::Array<double, size> unit{};
  const int termBits = 61 - std::ilogb(static_cast<double>(std::max<std::int64_t>(n, 1)));
  for (int s = 0; s < size; ++s) {
    if (!std::isfinite(largest.each[s].value)) return result;
    if (largest.each[s].value >= 1e-250)
      unit[s] = std::ldexp(1.0, termBits - std::ilogb(largest.each[s].value));
  }
  auto counts = totalOf<Counts>(
      "sumTerms", count, KOKKOS_LAMBDA(Index i, Counts & total) {
        const Kokkos::Array<Value, terms> values = termsAt(i);
        const auto* const x = reinterpret_cast<const double*>(&values[0]);
        for (int s = 0; s < size; ++s)
          total.each[s].value += static_cast<std::int64_t>(x[s] * unit[s]);
      });
  counts.reduceOverRanks(comm, Teuchos::REDUCE_SUM);
  for (int s = 0; s < size; ++s)
    sums[s] = unit[s] > 0 ? static_cast<double>(counts.each[s].value) / unit[s] : 0;
  return result;
}

/// The inner product x^H y, likewise.
template <class Value>
Value dotInAnyOrder(const Comm& comm, Index count, std::int64_t n, const Array<Value>& x,
                    const Array<Value>& y) {
  return sumsInAnyOrder<Value, 1>(
      comm, count, n,
      KOKKOS_LAMBDA(Index i) { return Kokkos::Array<Value, 1>{conjugate(x(i)) * y(i)}; })[0];
}

/// pseudoRandom() of each own global index, plus `lowest`, and then zeros up to that size.
template <class Value>
Array<Value> randomVector(const GlobalIndices& globalOf, Index size, double lowest) {
  return tabulated<Value>(
      "random", size, KOKKOS_LAMBDA(Index i) {
        return i < globalOf.ownCount ? lowest + pseudoRandom(globalOf(i)) : 0;
      });
}

}  // namespace Ifpack2RSAI
