#pragma once

#include <limits>

#include "column/types.hpp"

namespace Ifpack2RSAI {

/// One row or one column.
template <class Scalar>
struct Line {
  const Index* index;
  const Scalar* value;
  Index length;
};

/// Lines in compressed form.
template <class Scalar>
struct Lines {
  Array<Offset> start;
  Array<Index> index;
  Array<Scalar> value;

  Index count() const { return start.extent(0) == 0 ? 0 : sizeOf(start) - 1; }
  Offset entries() const { return count() == 0 ? 0 : start(count()); }

  Line<Scalar> operator[](Index l) const {
    const Offset first = start(l);
    return {index.data() + first, value.data() + first, static_cast<Index>(start(l + 1) - first)};
  }
};

/// The rows, or the columns, that a rank knows of. Its own come first, and then the ghosts: those
/// of other ranks, whose entries it may or may not have fetched.
template <class Scalar>
struct HeldLines {
  Index ownCount = 0;
  Lines<Scalar> own;
  Lines<Scalar> fetched;
  Array<GlobalIndex> globalOfOwn;
  Array<GlobalIndex> globalOfGhost;
  Array<Index> slotOfGhost;  ///< Its place in `fetched`, or noIndex.
  Array<int> ghostWanted;    ///< Set by the columns that wait for it.

  GlobalIndex global(Index l) const {
    return l < ownCount ? globalOfOwn(l) : globalOfGhost(l - ownCount);
  }

  bool holds(Index l) const { return l < ownCount || slotOfGhost(l - ownCount) != noIndex; }

  /// Whether the line is held. If not, it is noted for the next import.
  bool require(Index l) const {
    if (holds(l)) return true;
    Kokkos::atomic_exchange(&ghostWanted(l - ownCount), 1);
    return false;
  }

  Line<Scalar> operator[](Index l) const {
    return l < ownCount ? own[l] : fetched[slotOfGhost(l - ownCount)];
  }
};

/// What the column engine sees of A.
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
  Index denseLength = std::numeric_limits<Index>::max();
  Index meanLength = 1;
};

/// A column that is cut short ends in one more entry: the norm of what was cut, in a row of its
/// own. That keeps the cost of using the column in the least-squares problem.
constexpr Index remainderRow(Index column) { return -2 - column; }
constexpr bool isRemainderRow(Index row) { return row < 0; }

}  // namespace Ifpack2RSAI
