#pragma once

// P = (I - omega M A) P0, where P0 is the right near-null vector cut into aggregates.

#include "multilevel/coarsening/couplings.hpp"
#include "sparse/product.hpp"

namespace Ifpack2RSAI {

/// A P0, less the dense rows: through M, one of them would fill all of P.
template <class Scalar>
DistributedRows<Scalar> timesTentative(const Lines<Scalar>& A, const Array<double>& right,
                                       const Array<Role>& role, const Aggregates& aggregates) {
  const Array<Index>& aggregateOf = aggregates.of;
  const auto writeRow = KOKKOS_LAMBDA(Index i, LineWriter<Scalar> & sums) {
    const Line<Scalar> row = A[i];
    for (Index t = 0; t < row.length && role(i) != Role::alone; ++t) {
      const Index j = row.index[t];
      if (aggregateOf(j) != noIndex) sums.accumulate(aggregateOf(j), times(row.value[t], right(j)));
    }
  };
  return {writtenLines<Scalar>(
              "AP0", A.count(), KOKKOS_LAMBDA(Index i) { return A[i].length; }, writeRow,
              aggregates.numbering.size()),
          aggregates.numbering};
}

/// Turns a row of M A P0 into that of P, where P0 has `plain` in column `home`. It loses its small
/// entries, but keeps its sum. There must be room for one more entry.
template <class Scalar>
KOKKOS_FUNCTION void takeStep(LineWriter<Scalar>& row, Index home, Real<Scalar> plain) {
  using Size = Real<Scalar>;
  const Offset length = row.length;
  Scalar taken(0), sum(0);
  Size largest = 0;
  for (Offset t = 0; t < length; ++t) {
    const bool isHome = row.index[t] == home;
    sum += row.value[t];
    taken += isHome ? row.value[t] : Scalar(0);
    largest = max<Size>(largest, isHome ? 0 : magnitude(row.value[t]));
  }
  const auto most = static_cast<Size>(coarsening::mostTaken) * plain;
  const Size omega = realPart(taken) > most ? most / realPart(taken) : 1;
  const Scalar atHome = plain - omega * taken, all = plain - omega * sum;
  const Size threshold =
      static_cast<Size>(coarsening::leastShare) * max(largest, magnitude(atHome) / omega);
  row.keepWhere([&](Index j, const Scalar& x) { return (j != home) & (magnitude(x) > threshold); });
  Scalar kept = atHome;
  for (Offset t = 0; t < row.length; ++t) kept -= omega * row.value[t];
  const Scalar factor = magnitude(kept) > magnitude(all) / 2 ? all / kept : Scalar(1);
  for (Offset t = 0; t < row.length; ++t) row.value[t] *= -omega * factor;
  if (home != noIndex) row.add(home, factor * atHome);
  sortEntries(row.index, row.value, static_cast<Index>(row.length), {});
}

/// M A P0 is never stored. The numbering of P begins with that of the aggregates. Collective.
template <class Scalar>
DistributedProduct<Scalar> rsaiProlongator(const DistributedRows<Scalar>& smoother,
                                           const Lines<Scalar>& A, const Array<double>& right,
                                           const Array<Role>& role, const Aggregates& aggregates) {
  const DistributedRows<Scalar> known =
      withGhostRows(timesTentative(A, right, role, aggregates), Halo(smoother.columns));
  const Lines<Scalar>&M = smoother.rows, &AP0 = known.rows;
  const Array<Index>& aggregateOf = aggregates.of;
  const Offsets terms = offsetsOf(
      "P::terms", M.count(), KOKKOS_LAMBDA(Index i) {
        Offset count = 0;
        for (Offset e = M.start(i); e < M.start(i + 1); ++e) count += AP0[M.index(e)].length;
        return role(i) == Role::alone ? 0 : count;
      });
  const Index width = known.columns.size();
  const auto boundOf = KOKKOS_LAMBDA(Index i) {
    return min<Offset>(terms.start(i + 1) - terms.start(i), width) + 1;
  };
  const auto writeRow = KOKKOS_LAMBDA(Index i, LineWriter<Scalar> & row) {
    const Line<Scalar> m = role(i) == Role::alone ? Line<Scalar>{} : M[i];
    for (Index s = 0; s < m.length; ++s) {
      const Line<Scalar> step = AP0[m.index[s]];
      for (Index t = 0; t < step.length; ++t)
        row.accumulate(step.index[t], m.value[s] * step.value[t]);
    }
    takeStep(row, aggregateOf(i),
             aggregateOf(i) == noIndex ? 0 : static_cast<Real<Scalar>>(right(i)));
  };
  return {{writtenLines<Scalar>("P", M.count(), boundOf, writeRow, width), known.columns},
          static_cast<double>(A.entries() + terms.total)};
}

}  // namespace Ifpack2RSAI
