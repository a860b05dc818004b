#pragma once

// P = (I - omega D^-1 A) P0.
//
// A coupling to an aggregate that holds few strong neighbours counts for the row's own aggregate,
// whose vectors are extended to reach it. So P does not spread along weak couplings, and still
// holds the whole near-null space.

#include "multilevel/coarsening/tentative.hpp"
#include "sparse/product.hpp"

namespace Ifpack2RSAI {

/// The dampings of the Jacobi step on P0.
struct JacobiStep {
  double withinField = 0;        ///< Over the spectral radius of D^-1 A.
  double ofGradient = 0;         ///< For the columns of constraint rows, in the other rows.
  bool hasSafeDiagonal = false;  ///< Whether D is that of safeDiagonal().
};

/// a_ii, but at least half the row's 1-norm within its field. Transport can leave a_ii far below
/// that.
template <class Scalar>
KOKKOS_FUNCTION Wide<Scalar> safeDiagonal(const SquareLines<Scalar>& A,
                                          const Unknowns<Scalar>& known, Index i) {
  const Line<Scalar> row = A.rows[i];
  double all = 0;
  for (Index t = 0; t < row.length; ++t)
    all += known.areAlike(i, row.index[t]) ? magnitude(row.value[t]) : 0;
  return conjugate(inversePhase(Wide<Scalar>(A.diagonal(i)))) *
         max<double>(magnitude(A.diagonal(i)), all / 2);
}

/// The rows of (I - omega D^-1 A) B, where B is the near-null space cut into aggregates.
template <class Scalar>
struct JacobiRows {
  using Value = Wide<Scalar>;

  KOKKOS_FUNCTION bool isPlain(Index i) const {
    return known.isConstraint(i) || role(known.nodeOf(i)) == Role::alone;
  }

  KOKKOS_FUNCTION bool isSmoothed(Index i) const {
    bool isZero = true;
    for (Index m = 0; m < known.nearNull.width; ++m) isZero &= known.nearNull[i][m] == Value(0);
    return step.withinField > 0 && aggregateOf(i) != noIndex && !isZero && !isPlain(i);
  }

  KOKKOS_FUNCTION bool hasGradient(Index i) const { return step.ofGradient > 0 && !isPlain(i); }

  KOKKOS_FUNCTION Index mostAggregates(Index i) const {
    return 1 + strong[known.nodeOf(i)].length + (hasGradient(i) ? A.rows[i].length : 0);
  }

  /// The pattern: the aggregates that row i reaches, in order.
  KOKKOS_FUNCTION void findAggregates(Index i, LineWriter<float>& reach) const {
    if (aggregateOf(i) != noIndex) reach.add(aggregateOf(i), 1);
    if (isSmoothed(i)) {
      const Line<double> edges = strong[known.nodeOf(i)];
      double all = 0;
      for (Index t = 0; t < edges.length; ++t) all += std::abs(edges.value[t]);
      const double unit = 1 / all;
      for (Index t = 0; t < edges.length; ++t) {
        const Index aggregate = aggregateOf(edges.index[t]);
        if (aggregate != noIndex)
          reach.accumulate(aggregate, static_cast<float>(std::abs(edges.value[t]) * unit));
      }
      reach.keepWhere([](Index, float share) { return share > coarsening::leastReach; });
    }
    const Line<Scalar> row = hasGradient(i) ? A.rows[i] : Line<Scalar>{};
    for (Index t = 0; t < row.length; ++t) {
      const Index j = row.index[t];
      if (known.isConstraint(j) && aggregateOf(j) != noIndex) reach.accumulate(aggregateOf(j), 0);
    }
    sortEntries(reach.index, reach.value, static_cast<Index>(reach.length), {});
  }

  /// The values: one for each near-null vector, for each of those aggregates.
  KOKKOS_FUNCTION void findSums(Index i, const Line<float>& reach, Value* sums) const {
    const Index k = known.nearNull.width;
    const auto placeOf = [&](Index aggregate, Index otherwise) {
      for (Index t = 0; t < reach.length; ++t)
        otherwise = reach.index[t] == aggregate ? t : otherwise;
      return otherwise;
    };
    const Index home = placeOf(aggregateOf(i), noIndex);
    const auto add = [&](Value factor, Index j) {
      Value* const sum = sums + placeOf(aggregateOf(j), home) * k;
      const Value* const b = known.nearNull[j];
      sum[0] += factor * b[0];
      for (Index m = 1; m < k; ++m) sum[m] += factor * b[m];
    };
    for (Index v = 0; v < reach.length * k; ++v) sums[v] = 0;
    const Line<Scalar> row = A.rows[i];
    if (isSmoothed(i)) {
      for (Index t = 0; t < row.length; ++t) {
        if (known.areAlike(i, row.index[t])) add(Value(row.value[t]), row.index[t]);
      }
      const Value diagonal =
          step.hasSafeDiagonal ? safeDiagonal(A, known, i) : Value(A.diagonal(i));
      const Value factor = diagonal == Value(0) ? diagonal : -step.withinField / diagonal;
      for (Index v = 0; v < reach.length * k; ++v) sums[v] *= factor;
    }
    if (home != noIndex) add(1, i);

    // A coarse pressure brings along the velocity that its gradient drives.
    const Value diagonal = hasGradient(i) ? safeDiagonal(A, known, i) : Value(0);
    for (Index t = 0; t < row.length && diagonal != Value(0); ++t) {
      const Index j = row.index[t];
      if (known.isConstraint(j) && aggregateOf(j) != noIndex)
        add(-step.ofGradient * Value(row.value[t]) / diagonal, j);
    }
  }

  SquareLines<Scalar> A;
  Unknowns<Scalar> known;
  Lines<double> strong;
  Array<Role> role;
  Array<Index> aggregateOf;
  JacobiStep step;
};

/// With no step at all, it is P0.
template <class Scalar>
DistributedProduct<Scalar> jacobiProlongator(const SquareMatrix<Scalar>& A,
                                             const NodeAggregates<Scalar>& fine,
                                             const Tentative<Scalar>& P0, const JacobiStep& step) {
  const JacobiRows<Scalar> rows{
      A, fine.unknowns, fine.strong.edges, fine.strong.role, fine.aggregates.of, step};
  const Lines<float> reach = writtenLines<float>(
      "P::pattern", A.count(), KOKKOS_LAMBDA(Index i) { return rows.mostAggregates(i); },
      KOKKOS_LAMBDA(Index i, LineWriter<float> & line) { rows.findAggregates(i, line); });
  const InverseFactors<Scalar>& inverseR = P0.inverseR;
  const Index k = inverseR.vectors;
  const auto scratch = allocate<Wide<Scalar>>("P::sums", reach.entries() * k);
  const auto writeRow = KOKKOS_LAMBDA(Index i, LineWriter<Scalar> & row) {
    Wide<Scalar>* sums = scratch.data() + reach.start(i) * k;
    rows.findSums(i, reach[i], sums);
    for (Offset e = reach.start(i); e < reach.start(i + 1); ++e, sums += k) {
      bool isZero = true;
      for (Index m = 0; m < k; ++m) isZero &= sums[m] == Wide<Scalar>(0);
      if (!isZero) inverseR.expand(reach.index(e), sums, row);
    }
  };
  return {{writtenLines<Scalar>(
               "P", A.count(), KOKKOS_LAMBDA(Index i) { return reach[i].length * k; }, writeRow),
           P0.columns},
          static_cast<double>(A.rows.entries()) * k};
}

}  // namespace Ifpack2RSAI
