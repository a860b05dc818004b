#pragma once

#include "sparse/distributed_matrix.hpp"
#include "sparse/halo.hpp"

namespace Ifpack2RSAI {

/// |a_ij| of a row that is sorted by local index.
template <class Scalar>
KOKKOS_FUNCTION double sizeAt(const Line<Scalar>& row, Index j) {
  Index first = 0;
  for (Index length = row.length; length > 1; length -= length / 2)
    first += row.index[first + length / 2] <= j ? length / 2 : 0;
  return row.length > 0 && row.index[first] == j ? magnitude(row.value[first]) : 0;
}

/// Whether |a_ij| is at least that share of |a_ii|.
template <class Scalar>
KOKKOS_FUNCTION bool isStrong(const Lines<Scalar>& A, Index i, Index j, double share) {
  return sizeAt(A[i], j) >= share * sizeAt(A[i], i);
}

/// Whether some k joins i to j by two such couplings. One between two ghosts cannot be seen, and is
/// taken to be there.
template <class Scalar>
KOKKOS_FUNCTION bool hasBypass(const Lines<Scalar>& A, Index i, Index j, double share) {
  const Line<Scalar> row = A[i];
  const double least = share * sizeAt(row, i);
  for (Index t = 0; t < row.length; ++t) {
    const Index k = row.index[t];
    if (k == i || k == j || magnitude(row.value[t]) < least) continue;
    if (k < A.count() ? isStrong(A, k, j, share) : j >= A.count() || isStrong(A, j, k, share))
      return true;
  }
  return false;
}

/// The 1-norm of the change of each row of a square matrix, once the rows have unit 1-norm. None
/// unless each is much what it was, but for a factor that varies slowly from row to row. Then the
/// same couplings are strong, and the same vectors are smooth.
///
/// "Much what it was" means |a_ij - b_ij| <= 0.5 max(|a_ij|, |b_ij|) + s l_i,
/// where l_i is the largest entry off the diagonal. The terms of a coarse entry cancel, so it moves
/// further in a mild change, and s is 0.4 there and 0.2 on the finest level.
///
/// That would let a weak coupling vanish, and with it the reason why an aggregate holds together.
/// So none over l_i / 20 may fall to two fifths, or on a coarse level to one, unless its mirror
/// image stays or other couplings bypass it. Collective.
template <class Scalar>
std::optional<Array<double>> driftOf(const DetachedRows<Scalar>& present,
                                     const DetachedRows<Scalar>& before, const Numbering& unknowns,
                                     bool isCoarse = false, bool isScaled = false) {
  const double ofItself = 0.5, ofLargest = isCoarse ? 0.4 : 0.2;
  // Scaling by nodes clears entries that come back at any change, in rows that may have no others.
  const double leastLargest = isScaled ? 0.1 : 0;
  // The factors of two neighbours may differ by this.
  constexpr double mostJump = 3;
  constexpr double leastCarrying = 0.05;
  const double mostFall = isCoarse ? 5 : 2.5;
  const Comm& comm = unknowns.comm();
  if (onAnyRank(comm, present.rows.count() != before.rows.count())) return std::nullopt;

  // An entry that comes or goes may bring or take a ghost.
  Numbering numbering = unknowns.fresh(present.ghosts);
  const Lines<Scalar>& now = present.rows;
  const Lines<Scalar> old = before.ghosts.empty()
                                ? before.rows
                                : sorted(renumbered(before.rows, before.ghosts, numbering));
  const auto factor = allocate<double>("reuse::factors", numbering.size());
  const auto drift = allocate<double>("reuse::drift", now.count());
  bool hasChanged = anyOf(
      "compareRows", now.count(), KOKKOS_LAMBDA(Index i) {
        using Value = Wide<Scalar>;
        const Line<Scalar> x = now[i], y = old[i];
        double largest = 0;
        const auto inverseNormOf = [&](const Line<Scalar>& row) {
          double norm = 0, most = 0;
          for (Index t = 0; t < row.length; ++t) {
            const double size = magnitude(Value(row.value[t]));
            norm += size;
            most = max(most, row.index[t] == i ? 0 : size);
          }
          const double inverse = 1 / norm;
          if (norm > 0) largest = max(largest, most * inverse);
          return inverse;
        };
        const double ofX = inverseNormOf(x), ofY = inverseNormOf(y);
        // A row that is fixed, as by a penalty, is coupled to nothing.
        factor(i) = largest < 1e-6 ? 0 : ofY / ofX;
        bool differs = false;
        double sum = 0;
        for (Index s = 0, t = 0; largest >= 1e-6 && (s < x.length || t < y.length);) {
          const Index j = s < x.length ? x.index[s] : largestValue<Index>,
                      k = t < y.length ? y.index[t] : largestValue<Index>;
          const Value a = j <= k ? Value(x.value[s++]) * ofX : Value(0),
                      b = k <= j ? Value(y.value[t++]) * ofY : Value(0);
          sum += magnitude(a - b);
          differs |= !(magnitude(a - b) <= ofItself * max(magnitude(a), magnitude(b)) +
                                               ofLargest * max(largest, leastLargest));
          if (!differs && k <= j && k != i &&
              magnitude(b) > max(leastCarrying * largest, mostFall * magnitude(a))) {
            const double diagonal = sizeAt(x, i) * ofX;
            const double share = 0.5 * magnitude(b) / diagonal;
            differs = diagonal > 0 && !hasBypass(now, i, k, share) &&
                      !(k < now.count() ? isStrong(now, k, i, share) : isCoarse);
          }
        }
        drift(i) = sum;
        return differs;
      });
  Halo(numbering).update(factor);
  hasChanged |= anyOf(
      "compareFactors", now.count(), KOKKOS_LAMBDA(Index i) {
        double largest = 0;
        for (Offset e = now.start(i); e < now.start(i + 1); ++e)
          largest = max(largest, factor(now.index(e)));
        return factor(i) > 0 && largest > mostJump * factor(i);
      });
  return onAnyRank(comm, hasChanged) ? std::nullopt : std::optional(drift);
}

}  // namespace Ifpack2RSAI
