#pragma once

#include "column/index_table.hpp"
#include "column/local_matrix.hpp"
#include "column/workspace.hpp"

namespace Ifpack2RSAI {

/// An entry goes if |m_j|, or |y_j|, is no more than its tolerance.
template <class Scalar>
struct DropTolerance {
  Real<Scalar> onM;
  Real<Scalar> onY;
};

/// The least-squares problem of column k: minimise ||A(I, J) m - e_k||.
///
/// Its columns have unit norm, so its unknowns are y_j = m_j ||a_j||. Row k is the first of I. A
/// row stays in I when its columns are dropped: its residual is then exactly zero.
template <class Scalar>
class LocalProblem {
 public:
  /// An index of J, with its column of A.
  struct Member {
    const Scalar* value;
    const Index* row;  ///< Positions in I. Twins, which have one pattern, may share them.
    Real<Scalar> norm;
    Index length;
    Index column;
    Index seenAt;      ///< Its position in `seen`.
    Index factoredAt;  ///< Its position in J when the kernel last saw it, or noIndex.
  };

  KOKKOS_FUNCTION explicit LocalProblem(Workspace& room)
      : I(room, room.capacity.rows),
        seen(room, room.capacity.columns),
        J(room.take<Member>(room.capacity.pattern)),
        y(room.take<Scalar>(room.capacity.pattern)),
        r(room.take<Scalar>(room.capacity.rows)),
        mark(room.take<int>(room.capacity.rows)),
        inPattern_(room.take<int>(room.capacity.columns)),
        rowOfEntry_(room.take<Index>(room.capacity.entries)) {}

  IndexTable I;
  IndexTable seen;  ///< The columns that were considered, in J or not.
  Span<Member> J;
  Index size = 0;  ///< |J|.
  Span<Scalar> y;
  Span<Scalar> r;  ///< By position in I.
  Span<int> mark;  ///< The growth rule's memory of each row of I; 0 for a new row.
  Real<Scalar> residualNorm = 1;

  /// Begins with an empty J, and with these rows in I.
  KOKKOS_FUNCTION Shortage start(const Index* rows, Index count) {
    I.clear();
    seen.clear();
    size = 0;
    entries_ = 0;
    last_ = {};
    marked_ = 0;
    if (!I.enter(rows, count, mark.data())) return shortOfRows;
    clearNewMarks();
    return noShortage;
  }

  /// Writes the position in `seen` of each column. The two arrays may be one.
  KOKKOS_FUNCTION Shortage see(const Index* columns, Index count, Index* positions) {
    const Index before = seen.size();
    if (!seen.enter(columns, count, positions)) return shortOfColumns;
    for (Index s = before, end = seen.size(); s < end; ++s) inPattern_(s) = 0;
    return noShortage;
  }

  KOKKOS_FUNCTION bool inPattern(Index seenAt) const { return inPattern_(seenAt) != 0; }

  /// Appends to J those of the columns that it lacks, until it has `limit`. Overwrites `columns`.
  KOKKOS_FUNCTION Shortage add(const LocalMatrix<Scalar>& A, Index* columns, Index count,
                               Index limit, bool& limited) {
    if (const Shortage shortage = see(columns, count, columns)) return shortage;
    Index fresh = 0;
    for (Index t = 0; t < count; ++t) {
      const Index s = columns[t];
      columns[fresh] = s;
      fresh += 1 - inPattern_(s);
      inPattern_(s) = 1;
    }
    for (; size + fresh > limit; limited = true) inPattern_(columns[--fresh]) = 0;
    if (static_cast<Offset>(size) + fresh > J.size()) return shortOfPattern;
    for (Index t = 0; t < fresh; ++t) {
      if (const Shortage shortage = append(A, columns[t])) return shortage;
    }
    clearNewMarks();
    return noShortage;
  }

  KOKKOS_FUNCTION bool stays(Index j, DropTolerance<Scalar> tolerance) const {
    return magnitude(y(j)) > max(tolerance.onM * J(j).norm, tolerance.onY);
  }

  /// Removes the entries that do not stay, unless that is all of them. Returns whether any went.
  KOKKOS_FUNCTION bool drop(DropTolerance<Scalar> tolerance) {
    const Index before = size;
    Index first = 0;
    while (first < before && !stays(first, tolerance)) ++first;
    if (first == before) return false;
    Index kept = 0;
    for (Index j = 0; j < before; ++j) {
      const int staying = stays(j, tolerance) ? 1 : 0;
      inPattern_(J(j).seenAt) = staying;
      J(kept) = J(j);
      y(kept) = y(j);
      kept += staying;
    }
    size = kept;
    return kept < before;
  }

  /// r = A m - e_k, and its norm.
  KOKKOS_FUNCTION void updateResidual() {
    Scalar* const out = r.data();
    const Index rows = I.size();
    for (Index i = 0; i < rows; ++i) out[i] = Scalar(0);
    for (Index j = 0; j < size; ++j) {
      const Member a = J(j);
      const Scalar factor = y(j);
      for (Index t = 0; t < a.length; ++t) out[a.row[t]] += a.value[t] * factor;
    }
    out[0] -= Scalar(1);
    Real<Scalar> sums[4] = {};
    Index i = 0;
    for (; i + 4 <= rows; i += 4) {
      for (int lane = 0; lane < 4; ++lane) sums[lane] += squared(out[i + lane]);
    }
    for (; i < rows; ++i) sums[0] += squared(out[i]);
    residualNorm = std::sqrt((sums[0] + sums[1]) + (sums[2] + sums[3]));
  }

 private:
  KOKKOS_FUNCTION Shortage append(const LocalMatrix<Scalar>& A, Index seenAt) {
    const Index column = seen[seenAt];
    const Line<Scalar> a = A.columns[column];
    // The unknowns of one node of a mesh have the same pattern, and come one after another.
    Index alike = 0;
    while (a.length == last_.length && alike < a.length && a.index[alike] == last_.index[alike])
      ++alike;
    if (alike == a.length && alike > 0) {
      entries_ -= a.length;
    } else if (entries_ + a.length + 1 > rowOfEntry_.size()) {
      return shortOfEntries;
    } else if (!I.enter(a.index, a.length, rowOfEntry_.data() + entries_)) {
      return shortOfRows;
    }
    const Index* const rows = rowOfEntry_.data() + entries_;
    // An empty column takes a place too, so that it is nobody's twin.
    entries_ += max(a.length, 1);
    last_ = a;
    J(size++) = {a.value, rows, A.columnNorm(column), a.length, column, seenAt, noIndex};
    return noShortage;
  }

  KOKKOS_FUNCTION void clearNewMarks() {
    const Index rows = I.size();
    for (Index i = marked_; i < rows; ++i) mark(i) = 0;
    marked_ = rows;
  }

  Span<int> inPattern_;
  Span<Index> rowOfEntry_;
  Offset entries_ = 0;
  Line<Scalar> last_ = {};  ///< The column that was appended last.
  Index marked_ = 0;
};

}  // namespace Ifpack2RSAI
