#pragma once

#include "multilevel/coarsening/coarsening.hpp"
#include "multilevel/coarsening/jacobi_prolongator.hpp"
#include "sparse/product.hpp"

namespace Ifpack2RSAI {

/// [B C] times [-D^-1 G; I]. The other rows are empty. `known` has the ghosts' fields. Collective.
template <class Scalar>
DistributedRows<Scalar> schurComplement(const SquareMatrix<Scalar>& matrix,
                                        const Unknowns<Scalar>& known) {
  const SquareLines<Scalar>& A = matrix;
  const Index denseLength = LineLengths(matrix.n, matrix.nnz).dense;
  const Lines<Scalar> constraints = gatheredLines<Scalar>(
      "schur::left", matrix.count(),
      KOKKOS_LAMBDA(Index i) { return known.isConstraint(i) ? A.rows[i] : Line<Scalar>{}; });
  const auto writeRow = KOKKOS_LAMBDA(Index i, LineWriter<Scalar> & row) {
    if (known.isConstraint(i)) return row.add(i, Scalar(1));
    const auto diagonal = Scalar(safeDiagonal(A, known, i));
    if (diagonal == Scalar(0) || A.rows[i].length > denseLength) return;
    for (Offset e = A.rows.start(i); e < A.rows.start(i + 1); ++e) {
      if (known.isConstraint(A.rows.index(e)))
        row.add(A.rows.index(e), -A.rows.value(e) / diagonal);
    }
  };
  const auto driven = writtenLines<Scalar>(
      "schur::right", matrix.count(), KOKKOS_LAMBDA(Index i) { return A.rows[i].length + 1; },
      writeRow);
  return product<Scalar>(constraints, matrix.halo, {driven, matrix.numbering});
}

/// The symmetric part of each field's own block, and the Schur complement in place of the
/// constraint's. Its numbering begins with that of A. Collective.
template <class Scalar>
SquareMatrix<Scalar> eachFieldAlone(const SquareMatrix<Scalar>& matrix, const Table<int>& field) {
  const SquareLines<Scalar>& A = matrix;
  Unknowns<Scalar> known;
  known.field = matrix.halo.withGhosts(field);
  const DistributedRows<Scalar> S = schurComplement(matrix, known);
  const Lines<Scalar>& schur = S.rows;
  const auto writeRow = KOKKOS_LAMBDA(Index i, LineWriter<Scalar> & row) {
    for (Offset e = schur.start(i); e < schur.start(i + 1); ++e) {
      if (schur.value(e) != Scalar(0)) row.add(schur.index(e), schur.value(e));
    }
    if (known.isConstraint(i)) return;
    row.add(i, Scalar(safeDiagonal(A, known, i)));
    A.forNeighbours(i, [&](Index j, const Scalar& out, const Scalar& in) {
      if (known.areAlike(i, j)) row.add(j, times(out, 0.5) + times(conjugate(in), 0.5));
    });
  };
  const auto boundOf = KOKKOS_LAMBDA(Index i) { return schur[i].length + A.mostNeighbours(i); };
  const Lines<Scalar> rows = writtenLines<Scalar>("fieldsAlone", matrix.count(), boundOf, writeRow);
  return {S.columns, rows, rows};
}

/// For A = [K G; B C], in any order, after Notay's transformed Stokes systems. Each field is
/// aggregated by itself, the constraint's by C - B D^-1 G. P takes a Jacobi step within each field
/// and one along the gradient G, and R only the first.
template <class Crs>
class SaddleCoarsening final : public Coarsening<Crs> {
 public:
  std::optional<Transfers<Crs>> transfers(const Level<Crs>& level, const Crs&) const override {
    const auto fields = eachFieldAlone(level.lines, level.unknowns.field);
    const auto fine = nodeAggregatesOf(fields, level.unknowns);
    const auto P0 = tentativeOf(fields, fine);
    if (!this->shrinks(level, P0.count)) return std::nullopt;
    const auto plain = jacobiProlongator(fields, fine, P0, {coarsening::velocityDamping, 0, true});
    return transfersBelow(
        *level.A,
        jacobiProlongator(level.lines, fine, P0,
                          {coarsening::velocityDamping, coarsening::gradientDamping, true}),
        conjugated(plain.rows), P0.coarse);
  }
};

}  // namespace Ifpack2RSAI
