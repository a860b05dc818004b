#pragma once

#include "sparse/distributed_matrix.hpp"
#include "sparse/import_plan.hpp"
#include "sparse/line_tools.hpp"

namespace Ifpack2RSAI {

/// By Kokkos Kernels. The entries of A number the rows of B. The result is not sorted.
template <class Scalar>
Lines<Scalar> localProduct(const Lines<Scalar>& A, const Lines<Scalar>& B, Index columnsOfB);

/// A B, distributed as A is. Collective.
template <class Scalar>
DistributedRows<Scalar> product(const DistributedRows<Scalar>& A,
                                const DistributedRows<Scalar>& B) {
  Numbering columns = B.columns;
  // They come by owner, and are needed by number.
  GrowingLines<Scalar> arrived;
  std::vector<Index> placeOfGhost(A.columns.ghosts().size());
  ImportPlan(A.columns).fromOwners(
      [&](Index l, Message& message) { putLine(message, B.rows[l], B.columns); },
      [&](Index ghost, Message& message) {
        placeOfGhost[ghost - A.columns.ownCount()] = arrived.count();
        takeLine<Scalar>(message, columns, [&](Index j, const Scalar& x) { arrived.add(j, x); });
        arrived.endLine();
      });
  const Lines<Scalar> byOwner = arrived.after({});
  GrowingLines<Scalar> ghostRows;
  for (const Index place : placeOfGhost) {
    const Line<Scalar> row = byOwner[place];
    for (Index t = 0; t < row.length; ++t) ghostRows.add(row.index[t], row.value[t]);
    ghostRows.endLine();
  }
  return {localProduct(A.rows, ghostRows.after(B.rows), columns.size()), std::move(columns)};
}

/// The same rows, renumbered in place so that the numbering has just the ghosts that they use, by
/// owner, and each sorted by local index. That is how Tpetra wants them.
template <class Scalar>
DistributedRows<Scalar> tidied(DistributedRows<Scalar> A) {
  const Lines<Scalar>& rows = A.rows;
  const Index own = A.columns.ownCount();
  Numbering used = A.columns.fresh();
  std::vector<Index> numberOf(A.columns.ghosts().size(), noIndex), ghosts;
  for (Offset e = 0; !numberOf.empty() && e < rows.entries(); ++e) {
    const Index j = rows.index(e);
    if (j >= own && std::exchange(numberOf[j - own], 0) == noIndex) ghosts.push_back(j);
  }
  std::sort(ghosts.begin(), ghosts.end(), [&](Index a, Index b) {
    const Address x = A.columns.addressOf(a), y = A.columns.addressOf(b);
    return std::pair(x.owner, x.global) < std::pair(y.owner, y.global);
  });
  for (const Index j : ghosts) numberOf[j - own] = used.enter(A.columns.addressOf(j));
  forEach("tidyRows", rows.count(), [&](Index i) {
    for (Offset e = rows.start(i); !ghosts.empty() && e < rows.start(i + 1); ++e) {
      if (rows.index(e) >= own) rows.index(e) = numberOf[rows.index(e) - own];
    }
    sortLine(rows, i, [](Index j) { return j; });
  });
  return {rows, std::move(used)};
}

}  // namespace Ifpack2RSAI
