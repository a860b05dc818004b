#pragma once

// P = (I - omega M A) P0, where P0 is the right near-null vector cut into aggregates.

#include "multilevel/coarsening/couplings.hpp"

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

/// From the rows of M A P0, whose numbering begins with that of the aggregates. P loses its small
/// entries, but keeps its row sums.
template <class Scalar>
Lines<Scalar> rsaiProlongator(const Lines<Scalar>& steps, const Array<double>& right,
                              const Array<Role>& role, const Array<Index>& aggregateOf) {
  using Size = Real<Scalar>;

  const auto writeRow = KOKKOS_LAMBDA(Index i, LineWriter<Scalar> & row) {
    const Line<Scalar> step = role(i) == Role::alone ? Line<Scalar>{} : steps[i];
    const Index home = aggregateOf(i);
    const Size plain = home == noIndex ? 0 : static_cast<Size>(right(i));
    Scalar taken(0), sum(0);
    Size largest = 0;
    for (Index t = 0; t < step.length; ++t) {
      sum += step.value[t];
      if (step.index[t] == home) taken = step.value[t];
      largest = max<Size>(largest, step.index[t] == home ? 0 : magnitude(step.value[t]));
    }
    const auto most = static_cast<Size>(coarsening::mostTaken) * plain;
    const Size omega = realPart(taken) > most ? most / realPart(taken) : 1;
    const Scalar atHome = plain - omega * taken, all = plain - omega * sum;
    const Size threshold =
        static_cast<Size>(coarsening::leastShare) * max(largest, magnitude(atHome) / omega);
    const auto stays = [&](Index t) {
      return step.index[t] != home && magnitude(step.value[t]) > threshold;
    };
    Scalar kept = atHome;
    for (Index t = 0; t < step.length; ++t) kept -= stays(t) ? omega * step.value[t] : Scalar(0);
    const Scalar factor = magnitude(kept) > magnitude(all) / 2 ? all / kept : Scalar(1);
    if (home != noIndex) row.add(home, factor * atHome);
    for (Index t = 0; t < step.length; ++t) {
      if (stays(t)) row.add(step.index[t], -omega * factor * step.value[t]);
    }
    sortEntries(row.index, row.value, static_cast<Index>(row.length), {});
  };
  return writtenLines<Scalar>(
      "P", steps.count(), KOKKOS_LAMBDA(Index i) { return steps[i].length + 1; }, writeRow);
}

}  // namespace Ifpack2RSAI
