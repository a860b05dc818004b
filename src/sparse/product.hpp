#pragma once

// Products across ranks: Tpetra imports the rows that a rank needs, and the product is local. The
// entries of a row of the result are in no order, and may be zero. All functions are collective.

#include "core/product.hpp"
#include "sparse/distributed_matrix.hpp"
#include "sparse/line_exchange.hpp"

namespace Ifpack2RSAI {

/// B with a row for each ghost of `rows` too.
template <class Scalar>
DistributedRows<Scalar> withGhostRows(DistributedRows<Scalar> B, const Numbering& rows) {
  std::vector<Index> ghosts(rows.ghosts().size());
  std::iota(ghosts.begin(), ghosts.end(), rows.ownCount());
  B.rows = joined(B.rows, importedLines(Halo(rows, ghosts), ghosts, B.rows, B.columns));
  return B;
}

template <class Scalar>
DistributedRows<Scalar> product(const DistributedRows<Scalar>& A,
                                const DistributedRows<Scalar>& B) {
  DistributedRows<Scalar> right = withGhostRows(B, A.columns);
  return {product(A.rows, right.rows, right.columns.size()), std::move(right.columns)};
}

/// `patterns` may be null.
template <class Scalar>
DistributedRows<Scalar> tripleProduct(const DistributedRows<Scalar>& R,
                                      const DistributedRows<Scalar>& A,
                                      const DistributedRows<Scalar>& P, ProductPatterns* patterns) {
  const DistributedRows<Scalar> middle = withGhostRows(A, R.columns);
  DistributedRows<Scalar> right = withGhostRows(P, middle.columns);
  return {tripleProduct(R.rows, middle.rows, right.rows, right.columns.size(), patterns),
          std::move(right.columns)};
}

}  // namespace Ifpack2RSAI
