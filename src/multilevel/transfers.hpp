#pragma once

// Between a level and the next coarser one. All functions are collective.

#include "multilevel/couplings.hpp"
#include "sparse/product.hpp"
#include "sparse/transpose.hpp"

namespace Ifpack2RSAI {

/// What is known of a level before its M.
template <class Scalar>
struct Coarsening {
  DistributedRows<Scalar> P0;  ///< The right smooth vector, cut into aggregates.
  DistributedRows<Scalar> R;   ///< The left one likewise, transposed.
  Array<Role> role;
  std::int64_t coarseRows;

  /// Whether the next level is enough smaller than these rows to be worth having.
  bool shrinks(std::int64_t rows) const { return coarseRows > 0 && 10 * coarseRows <= 7 * rows; }
};

template <class Scalar>
Coarsening<Scalar> coarseningOf(const Nodes<Scalar>& nodes, const SmoothVectors& smooth) {
  const Couplings couplings = couplingsOf(nodes, smooth);
  // With few neighbours to a row, P reaches too little of an aggregate of eight.
  const int rounds = nodes.survey.nnz <= 6 * nodes.survey.n ? 2 : 3;
  const Aggregates aggregates = aggregatesOf(couplings, rounds);
  const auto Rt = membership<Scalar>(aggregates, nodes.count(), [&](Index i) {
    return times(turn(nodes.diagonal(i)), smooth.left(i));
  });
  const auto P0 = membership<Scalar>(aggregates, nodes.count(),
                                     [&](Index i) { return times(Scalar(1), smooth.right(i)); });
  return {tidied(P0), tidied(transposeOf(Rt, nodes.numbering)), couplings.role, aggregates.count};
}

/// omega for a row of M A P0. It is 1, unless the row would then keep less than half of its own
/// aggregate: with more smoothing than that, R A P can turn indefinite.
template <class Scalar>
Real<Scalar> dampingOf(const Line<Scalar>& step, const Line<Scalar>& plain) {
  for (Index t = 0; plain.length > 0 && t < step.length; ++t) {
    if (step.index[t] != plain.index[0]) continue;
    const Real<Scalar> taken = realPart(step.value[t]), most = realPart(plain.value[0]) / 2;
    if (taken > most) return most / taken;
  }
  return 1;
}

/// P = (I - omega M A) P0, without its small entries but with its row sums.
template <class Scalar>
DistributedRows<Scalar> smoothedInterpolation(const DistributedRows<Scalar>& A,
                                              const DistributedRows<Scalar>& M,
                                              const Coarsening<Scalar>& coarsening) {
  using Size = Real<Scalar>;
  constexpr Size leastShare = 0.05F;
  const Lines<Scalar>& plain = coarsening.P0.rows;
  const auto isDense = [&](Index i) { return coarsening.role(i) == Role::alone; };
  DistributedRows<Scalar> AP0 = product(A, coarsening.P0);
  // Through M, a dense row would fill all of P.
  if (largestOf("findDense", plain.count(), [&](Index i) { return isDense(i) ? 1 : 0; }) > 0) {
    const Lines<Scalar> all = AP0.rows;
    AP0.rows = filtered(all, [&](Index i, Offset) { return !isDense(i); });
  }
  const DistributedRows<Scalar> MAP0 = product(M, AP0);

  const auto writeRow = [&](Index i, const auto& add) {
    const Line<Scalar> step = isDense(i) ? Line<Scalar>{} : MAP0.rows[i];
    const bool isMember = plain[i].length > 0;
    const Index home = isMember ? plain[i].index[0] : noIndex;
    const Size omega = dampingOf(step, plain[i]);
    Scalar atHome = isMember ? plain[i].value[0] : Scalar(0), all = atHome;
    Size largest = 0;
    for (Index t = 0; t < step.length; ++t) {
      const Scalar p = -omega * step.value[t];
      all += p;
      atHome += step.index[t] == home ? p : Scalar(0);
      largest = std::max(largest, step.index[t] == home ? 0 : magnitude(p));
    }
    const Size bar = leastShare * std::max(largest, magnitude(atHome)) / omega;
    const auto stays = [&](Index t) {
      return step.index[t] != home && magnitude(step.value[t]) > bar;
    };
    Scalar kept = atHome;
    for (Index t = 0; t < step.length; ++t) kept -= stays(t) ? omega * step.value[t] : Scalar(0);
    const Scalar factor = magnitude(kept) > magnitude(all) / 2 ? all / kept : Scalar(1);
    if (isMember) add(home, factor * atHome);
    for (Index t = 0; t < step.length; ++t) {
      if (stays(t)) add(step.index[t], -omega * factor * step.value[t]);
    }
  };
  const auto bound = [&](Index i) { return MAP0.rows[i].length + 1; };
  return tidied<Scalar>({writtenLines<Scalar>("P", plain.count(), bound, writeRow), MAP0.columns});
}

/// R A P, without zeros. Its rows are not sorted. Small entries stay: adding them to the diagonal
/// saves little, and can turn the sign of the slow mode of an island that conducts well.
template <class Scalar>
DistributedRows<Scalar> coarseMatrix(const DistributedRows<Scalar>& R,
                                     const DistributedRows<Scalar>& A,
                                     const DistributedRows<Scalar>& P) {
  const DistributedRows<Scalar> full = product(product(R, A), P);
  return {filtered(full.rows, [&](Index, Offset e) { return full.rows.value(e) != Scalar(0); }),
          full.columns};
}

}  // namespace Ifpack2RSAI
