#pragma once

#include "core/line_tools.hpp"
#include "core/sorting.hpp"
#include "sparse/halo.hpp"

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

/// A numbering with just the ghosts that some rows use, by owner, and the way to it.
template <class Scalar>
std::pair<Numbering, Renumbering> usedPartOf(const Numbering& all,
                                             std::initializer_list<Lines<Scalar>> matrices) {
  const Index own = all.ownCount();
  const auto isUsed = filled("usedGhosts", all.ghosts().size(), 0);
  for (const Lines<Scalar>& rows : matrices) {
    forEach(
        "findGhosts", isUsed.size() > 0 ? rows.entries() : 0, KOKKOS_LAMBDA(Offset e) {
          if (rows.index(e) >= own) isUsed(rows.index(e) - own) = 1;
        });
  }
  std::vector<Index> numberOf = toVector(isUsed), ghosts;
  for (Index j = own; j < all.size(); ++j) {
    if (numberOf[j - own] != 0) ghosts.push_back(j);
  }
  std::sort(ghosts.begin(), ghosts.end(), [&](Index a, Index b) {
    const Address x = all.addressOf(a), y = all.addressOf(b);
    return std::pair(x.owner, x.global) < std::pair(y.owner, y.global);
  });
  Numbering used = all.fresh();
  bool moves = false;
  for (const Index j : ghosts) moves |= (numberOf[j - own] = used.enter(all.addressOf(j))) != j;
  return {used, moves ? Renumbering{own, toArray(numberOf)} : Renumbering{all.size(), {}}};
}

/// The lines themselves where no number changes.
template <class Scalar>
Lines<Scalar> renumberedIfNeeded(const Lines<Scalar>& lines, const Renumbering& numberOf) {
  return numberOf.others.size() == 0 ? lines : renumbered(lines, numberOf);
}

/// The same rows with just the ghosts that they use, which are numbered by owner.
template <class Scalar>
DistributedRows<Scalar> withUsedGhosts(const DistributedRows<Scalar>& A) {
  const auto [columns, numberOf] = usedPartOf(A.columns, {A.rows});
  return {renumberedIfNeeded(A.rows, numberOf), columns};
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
  return renumberedIfNeeded(lines, numbering.enterGhosts(ghosts));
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
  std::optional<Halo> halo = {};  ///< Where both numberings are one, and its halo is at hand.

  const Comm& comm() const { return rows.numbering.comm(); }
  Numberings numberings() const { return {rows.numbering, columns.numbering}; }
};

}  // namespace Ifpack2RSAI
