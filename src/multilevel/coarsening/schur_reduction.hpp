#pragma once

#include "multilevel/coarsening/coarsening.hpp"

namespace Ifpack2RSAI {

/// For A = [K G; B C] and a smoother that is D^-1 in the rows of K, the coarse level is B D^-1 G -
/// C: P = [D^-1 G; -I], and R = [0 I].
template <class Crs>
class SchurReduction final : public Coarsening<Crs> {
 public:
  using Scalar = ScalarOf<Crs>;

  std::optional<Transfers<Crs>> transfers(const Level<Crs>& level, const Crs& M) const override {
    const SquareMatrix<Scalar>& matrix = level.lines;
    const Lines<Scalar>&A = matrix.rows, inverse = detached(M).rows;
    const Unknowns<Scalar>& known = level.unknowns;
    const Array<Index> kept = indicesWhere(
        "schur::constraints", matrix.count(),
        KOKKOS_LAMBDA(Index i) { return known.isConstraint(i); });
    const auto numbered = numberingOfKept(matrix, kept);
    const Array<Index>& coarseOf = numbered.first;
    const auto P = writtenLines<Scalar>(
        "P", A.count(), KOKKOS_LAMBDA(Index i) { return A[i].length + 1; },
        KOKKOS_LAMBDA(Index i, LineWriter<Scalar> & row) {
          if (coarseOf(i) != noIndex) return row.add(coarseOf(i), Scalar(-1));
          for (Offset e = A.start(i); e < A.start(i + 1) && inverse[i].length > 0; ++e) {
            if (coarseOf(A.index(e)) != noIndex)
              row.add(coarseOf(A.index(e)), *inverse[i].value * A.value(e));
          }
        });
    const auto columnsOfR = writtenLines<Scalar>(
        "R", A.count(), KOKKOS_LAMBDA(Index) { return 1; },
        KOKKOS_LAMBDA(Index i, LineWriter<Scalar> & column) {
          if (coarseOf(i) != noIndex) column.add(coarseOf(i), Scalar(1));
        });
    Unknowns<Scalar> coarse;
    coarse.nearNull = rowsOf(known.nearNull, kept);
    return transfersBelow(*level.A, {{P, numbered.second}, 0}, columnsOfR, coarse,
                          Image::reducedDefinite);
  }
};

}  // namespace Ifpack2RSAI
