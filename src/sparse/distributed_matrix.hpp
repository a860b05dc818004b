#pragma once

#include "core/line_tools.hpp"
#include "core/sorting.hpp"
#include "sparse/numbering.hpp"

namespace Ifpack2RSAI {

/// A rank's rows of a matrix, and the numbering of their entries.
template <class Scalar>
struct DistributedRows {
  Lines<Scalar> rows;
  Numbering columns;
};

/// The same without the communicator, which may be freed before the next set-up.
template <class Scalar>
struct DetachedRows {
  Lines<Scalar> rows;
  std::vector<Address> ghosts;  ///< The columns that follow the own ones.

  /// `columns` is any numbering of its columns.
  DistributedRows<Scalar> attachedTo(const Numbering& columns) const {
    return {rows, columns.fresh(ghosts)};
  }
};

/// The same rows with just the ghosts that they use, which are numbered by owner.
template <class Scalar>
DistributedRows<Scalar> withUsedGhosts(const DistributedRows<Scalar>& A) {
  const Index own = A.columns.ownCount();
  const Lines<Scalar>& rows = A.rows;
  const auto isUsed = filled("usedGhosts", A.columns.ghosts().size(), 0);
  forEach(
      "findGhosts", isUsed.size() > 0 ? rows.entries() : 0, KOKKOS_LAMBDA(Offset e) {
        if (rows.index(e) >= own) isUsed(rows.index(e) - own) = 1;
      });
  std::vector<Index> numberOf = toVector(isUsed), ghosts;
  for (Index j = own; j < A.columns.size(); ++j) {
    if (numberOf[j - own] != 0) ghosts.push_back(j);
  }
  Numbering columns = A.columns.fresh();
  if (ghosts.empty()) return {rows, columns};

  std::sort(ghosts.begin(), ghosts.end(), [&](Index a, Index b) {
    const Address x = A.columns.addressOf(a), y = A.columns.addressOf(b);
    return std::pair(x.owner, x.global) < std::pair(y.owner, y.global);
  });
  for (const Index j : ghosts) numberOf[j - own] = columns.enter(A.columns.addressOf(j));
  return {renumbered(rows, Renumbering{own, toArray(numberOf)}), std::move(columns)};
}

/// The same rows as Tpetra wants them: also each sorted by local index. They are copied unless they
/// are so already.
template <class Scalar>
DistributedRows<Scalar> inLocalOrder(const DistributedRows<Scalar>& A) {
  DistributedRows<Scalar> ordered = withUsedGhosts(A);
  ordered.rows = sorted(ordered.rows);
  return ordered;
}

/// Lines whose ghosts were these, with their entries as `numbering` has them, which learns the new
/// ones.
template <class Scalar>
Lines<Scalar> renumbered(const Lines<Scalar>& lines, const std::vector<Address>& ghosts,
                         Numbering& numbering) {
  return ghosts.empty() ? lines : renumbered(lines, numbering.enterGhosts(ghosts));
}

/// A rank's own rows, or its own columns. Their entries are numbered by the other of the two.
template <class Scalar>
struct OwnLines {
  Numbering numbering;
  Lines<Scalar> lines;
};

struct Numberings {
  Numbering rows;
  Numbering columns;
};

/// Our copy of A, both by rows and by columns: no stored zeros, and the entries of each line in
/// global order. The range map says who owns a row, and the domain map who owns a column.
template <class Scalar>
struct DistributedMatrix {
  OwnLines<Scalar> rows;
  OwnLines<Scalar> columns;

  const Comm& comm() const { return rows.numbering.comm(); }
  Numberings numberings() const { return {rows.numbering, columns.numbering}; }
};

}  // namespace Ifpack2RSAI
