#pragma once

#include "sparse/transpose.hpp"

namespace Ifpack2RSAI {

/// The part of a SquareMatrix that a kernel takes along.
template <class Scalar>
struct SquareLines {
  /// Calls visit(j, a_ij, a_ji) once for each other unknown j that either entry joins to i.
  template <class Visit>
  KOKKOS_FUNCTION void forNeighbours(Index i, const Visit& visit) const {
    const Line<Scalar> row = rows[i], column = columns[i];
    for (Index r = 0, c = 0; r < row.length || c < column.length;) {
      const Index inRow = r < row.length ? row.index[r] : noIndex;
      const Index inColumn = c < column.length ? column.index[c] : noIndex;
      Index j = inRow;
      if (inRow != inColumn && inColumn != noIndex &&
          (inRow == noIndex || globalOf(inColumn) < globalOf(inRow)))
        j = inColumn;
      const Scalar out = j == inRow ? row.value[r++] : Scalar(0);
      const Scalar in = j == inColumn ? column.value[c++] : Scalar(0);
      if (j != i) visit(j, out, in);
    }
  }

  /// No fewer than forNeighbours() visits, plus one.
  KOKKOS_FUNCTION Index mostNeighbours(Index i) const {
    return 1 + rows[i].length + (rows[i].index == columns[i].index ? 0 : columns[i].length);
  }

  Lines<Scalar> rows;
  Lines<Scalar> columns;
  Array<Scalar> diagonal;  ///< Of the ghosts too.
  GlobalIndices globalOf;
};

/// With room for `size` values.
template <class Scalar>
Array<Scalar> diagonalOf(const Lines<Scalar>& rows, Index size) {
  return tabulated<Scalar>(
      "diagonal", size, KOKKOS_LAMBDA(Index i) {
        const Line<Scalar> row = i < rows.count() ? rows[i] : Line<Scalar>{};
        Index place = 0;
        for (Index t = 0; t < row.length; ++t) place += row.index[t] == i ? t + 1 : 0;
        return place > 0 ? row.value[place - 1] : Scalar(0);
      });
}

/// A matrix in which row i and column i are one unknown, so that one numbering serves for both.
/// The entries of each line are in global order.
template <class Scalar>
struct SquareMatrix : SquareLines<Scalar> {
  /// Collective. The numbering knows all the ghosts of both.
  SquareMatrix(Numbering known, const Lines<Scalar>& ownRows, const Lines<Scalar>& ownColumns)
      : SquareLines<Scalar>{ownRows, ownColumns, diagonalOf(ownRows, known.size()),
                            known.indices()},
        numbering(std::move(known)),
        halo(numbering),
        n(ownRows.count()),
        nnz(static_cast<std::int64_t>(ownRows.entries())) {
    halo.update(this->diagonal);
    sumInPlace(comm(), n, nnz);
  }

  Index count() const { return numbering.ownCount(); }
  const Comm& comm() const { return numbering.comm(); }

  Numbering numbering;
  Halo halo;
  std::int64_t n;  ///< On all ranks, as is nnz.
  std::int64_t nnz;
};

/// The rows are in global order, and are distributed as the columns are. Collective.
template <class Scalar>
SquareMatrix<Scalar> squareMatrixOf(const DistributedRows<Scalar>& A) {
  Numbering numbering = A.columns;
  Lines<Scalar> columns = transposed(A.rows, numbering, A.columns, EntryOrder::global);
  // Most patterns are symmetric, and are then held once.
  if (areEqual(columns.start, A.rows.start) && areEqual(columns.index, A.rows.index))
    columns = {A.rows.start, A.rows.index, columns.value};
  return {std::move(numbering), A.rows, columns};
}

}  // namespace Ifpack2RSAI
