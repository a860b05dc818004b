#pragma once

#include "sparse/square_matrix.hpp"
#include "sparse/vectors.hpp"

namespace Ifpack2RSAI {

/// About that many own unknowns on all ranks together. Which they are does not depend on the ranks.
template <class Scalar>
Array<Index> sampleOf(const SquareMatrix<Scalar>& A, double size) {
  const double share = size / static_cast<double>(A.n);
  const GlobalIndices& globalOf = A.globalOf;
  return indicesWhere(
      "sample", A.count(), KOKKOS_LAMBDA(Index i) { return pseudoRandom(globalOf(i)) <= share; });
}

/// The mean of termAt(i), which is cut off at 1, over the ranks' samples. Negative terms do not
/// count. It is summed in integers, so it does not depend on the ranks either. Collective.
template <class TermAt>
double sampleMean(const Comm& comm, const Array<Index>& sample, const TermAt& termAt) {
  constexpr double unit = 1 << 20;
  using Counts = Several<Sum<std::int64_t>, 2>;
  auto counts = totalOf<Counts>(
      "sampleMean", sizeOf(sample), KOKKOS_LAMBDA(Index s, Counts & total) {
        const double term = termAt(sample(s));
        if (!(term < 0))
          total.join({{{static_cast<std::int64_t>(unit * (term < 1 ? term : 1))}, {1}}});
      });
  counts.reduceOverRanks(comm, Teuchos::REDUCE_SUM);
  const auto [sum, count] = counts.each;
  return count.value > 0 ? static_cast<double>(sum.value) / unit / static_cast<double>(count.value)
                         : 0;
}

}  // namespace Ifpack2RSAI
