#pragma once

// The numeric half of FRSAI: new values for G on a pattern that is known.

#include "column/factor_loop.hpp"
#include "sparse/product.hpp"
#include "sparse/square_matrix.hpp"

namespace Ifpack2RSAI {

/// The entry of a line at that global index, by bisection. The line is in global order.
template <class Scalar>
KOKKOS_INLINE_FUNCTION Scalar entryAt(const Line<Scalar>& line, const GlobalIndices& globalOf,
                                      GlobalIndex wanted) {
  Index first = 0;
  for (Index length = line.length; length > 1; length -= length / 2)
    first += globalOf(line.index[first + length / 2]) <= wanted ? length / 2 : 0;
  return line.length > 0 && globalOf(line.index[first]) == wanted ? line.value[first] : Scalar(0);
}

template <class Scalar>
struct FactorValues {
  Array<Scalar> values;
  /// For each row, its last pivot over its diagonal entry. Negative where A(J, J) is not definite.
  Array<double> energy;
};

/// Row k of G is the last row of (U^H D^1/2)^-1, where A(J, J) = U^H D U. An index that depends on
/// those before it gets a zero. Each row of the pattern is in global order, so it ends in k.
/// Collective.
template <class Scalar>
FactorValues<Scalar> factorOnPattern(const SquareMatrix<Scalar>& matrix,
                                     const DistributedRows<Scalar>& G) {
  using Size = Real<Scalar>;
  const Halo halo(G.columns);
  const DistributedRows<Scalar> held = withGhostRows<Scalar>({matrix.rows, matrix.numbering}, halo);
  const Lines<Scalar>&A = held.rows, &pattern = G.rows;
  const GlobalIndices ofEntry = held.columns.indices(), ofRow = G.columns.indices();
  const auto diagonal = extended(matrix.diagonal, matrix.count(), G.columns.size());
  halo.update(diagonal);

  const Offset longest = longestOf(pattern), room = longest * (longest + 1) / 2 + 32;
  const auto threads = static_cast<Index>(std::min<Offset>(
      {Offset{1} << 16, Offset{1} * partCount(pattern.count()), 1 + (Offset{1} << 26) / room}));
  const auto workspaces = allocate<Scalar>("factorWorkspaces", threads * room);
  FactorValues<Scalar> result{allocate<Scalar>("G", pattern.entries()),
                              allocate<double>("energy", pattern.count())};
  forParts(
      "factorOnPattern", pattern.count(), threads,
      KOKKOS_LAMBDA(Index thread, Index begin, Index end) {
        // Column a of U, and then 1 / d_a.
        const auto columnOfU = [&](Offset a) {
          return &workspaces(thread * room + a * (a + 1) / 2);
        };
        for (Index k = begin; k < end; ++k) {
          const Index* const J = &pattern.index(pattern.start(k));
          const auto last = static_cast<Index>(pattern.start(k + 1) - pattern.start(k)) - 1;
          Scalar* const z = &result.values(pattern.start(k));
          const Size sign = realPart(diagonal(k)) < 0 ? -1 : 1;
          Size unit = 1, pivot = 1;
          bool isDefinite = true;
          for (Index a = 0; a <= last; ++a) {
            const Line<Scalar> row = A[J[a]];
            Scalar* const u = columnOfU(a);
            pivot = unit = diagonal(J[a]) == Scalar(0) ? 1 : magnitude(diagonal(J[a]));
            for (Index b = 0; b < a; ++b) z[b] = sign * entryAt(row, ofEntry, ofRow(J[b]));
            for (Index b = 0; b < a; ++b) {
              const Scalar* const above = columnOfU(b);
              Scalar zb = z[b];
              for (Index t = 0; t < b; ++t) zb -= z[t] * above[t];
              z[b] = zb;
              u[b] = conjugate(zb) * realPart(above[b]);
              const Size left = pivot - realPart(zb * u[b]);
              isDefinite &= left >= negativePivot<Scalar> * unit;
              // On a null vector of A, the row would have no norm to be divided by.
              if (a == last && !(left > leastPivot<Scalar> * unit)) {
                u[b] = Scalar(0);
              } else {
                pivot = left;
              }
            }
            u[a] = pivot > leastPivot<Scalar> * unit ? 1 / pivot : 0;
          }
          for (Index a = 0; a < last; ++a) z[a] = Scalar(0);
          z[last] = 1 / std::sqrt(pivot);
          for (Index a = last; a > 0; --a) {
            const Scalar* const u = columnOfU(a);
            for (Index b = 0; b < a; ++b) z[b] -= z[a] * conjugate(u[b]);
          }
          result.energy(k) = isDefinite ? pivot / unit : -1;
        }
      });
  return result;
}

}  // namespace Ifpack2RSAI
