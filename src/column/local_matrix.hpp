#pragma once

#include "core/lines.hpp"

namespace Ifpack2RSAI {

/// The rows, or the columns, that a rank knows of. Its own come first, and then the ghosts: those
/// of other ranks, whose entries it may or may not have fetched.
template <class Scalar>
struct HeldLines {
  Index ownCount = 0;
  Lines<Scalar> own;
  Lines<Scalar> fetched;
  GlobalIndices global;
  Array<Index> slotOfGhost;  ///< Its place in `fetched`, or noIndex.
  Array<int> ghostWanted;    ///< Set by the columns that wait for it.

  KOKKOS_FUNCTION bool holds(Index l) const {
    return l < ownCount || slotOfGhost(l - ownCount) != noIndex;
  }

  /// Whether the line is held. If not, it is noted for the next import.
  KOKKOS_FUNCTION bool require(Index l) const {
    if (holds(l)) return true;
    Kokkos::atomic_exchange(&ghostWanted(l - ownCount), 1);
    return false;
  }

  KOKKOS_FUNCTION Line<Scalar> operator[](Index l) const {
    return l < ownCount ? own[l] : fetched[slotOfGhost(l - ownCount)];
  }
};

/// What the column engine sees of A, all on the side that builds the columns.
///
/// Rows and columns are numbered apart. Both hold the values a_ij / ||a_j||. The order of the
/// entries of a line must not depend on the numbering, because every sum follows it.
template <class Scalar>
struct LocalMatrix {
  HeldLines<Scalar> rows;
  HeldLines<Scalar> columns;
  Array<Real<Scalar>> columnNorm;  ///< 1 for an empty column.
  /// The column with the same global index: for own rows, and under PSAI for ghosts too.
  Array<Index> columnOfRow;
  Real<Scalar> norm1 = 0;
  /// Longer lines are guarded. They list their largest entries first, and may be cut short.
  Index denseLength = largestValue<Index>;
  Index meanLength = 1;
};

/// A on the host. The own lines never change, so they are taken from `earlier` if there is one.
template <class Scalar>
LocalMatrix<Scalar> onHost(LocalMatrix<Scalar> A, const LocalMatrix<Scalar>* earlier = nullptr) {
  constexpr Place host = Place::host;
  const auto moved = [](const HeldLines<Scalar>& held, const HeldLines<Scalar>* before) {
    return HeldLines<Scalar>{held.ownCount,
                             before ? before->own : movedTo<host>(held.own),
                             movedTo<host>(held.fetched),
                             movedTo<host>(held.global),
                             movedTo<host>(held.slotOfGhost),
                             movedTo<host>(held.ghostWanted)};
  };
  A.rows = moved(A.rows, earlier ? &earlier->rows : nullptr);
  A.columns = moved(A.columns, earlier ? &earlier->columns : nullptr);
  A.columnNorm = movedTo<host>(A.columnNorm);
  A.columnOfRow = movedTo<host>(A.columnOfRow);
  return A;
}

/// A column that is cut short ends in one more entry: the norm of what was cut, in a row of its
/// own. That keeps the cost of using the column in the least-squares problem.
KOKKOS_INLINE_FUNCTION Index remainderRow(Index column) { return -2 - column; }
KOKKOS_INLINE_FUNCTION bool isRemainderRow(Index row) { return row < 0; }

}  // namespace Ifpack2RSAI
