#pragma once

// Products across ranks: Tpetra imports the rows that a rank needs, and the product is local. The
// entries of a row of the result are in no order, and may be zero. All functions are collective.

#include "core/product.hpp"
#include "sparse/distributed_matrix.hpp"
#include "sparse/line_exchange.hpp"

namespace Ifpack2RSAI {

/// B with a row for each ghost of the halo's numbering too.
template <class Scalar>
DistributedRows<Scalar> withGhostRows(DistributedRows<Scalar> B, const Halo& halo) {
  std::vector<Index> ghosts(halo.size - halo.ownCount);
  std::iota(ghosts.begin(), ghosts.end(), halo.ownCount);
  B.rows = joined(B.rows, importedLines(halo, ghosts, B.rows, B.columns));
  return B;
}

template <class Scalar>
struct DistributedProduct : DistributedRows<Scalar> {
  double multiplyAdds;  ///< Those of this rank.
};

/// The halo is that of the numbering of A's entries.
template <class Scalar>
DistributedProduct<Scalar> product(const Lines<Scalar>& A, const Halo& halo,
                                   const DistributedRows<Scalar>& B) {
  DistributedRows<Scalar> right = withGhostRows(B, halo);
  const Product<Scalar> AB = product(A, right.rows, right.columns.size());
  return {{AB.rows, std::move(right.columns)}, AB.multiplyAdds};
}

}  // namespace Ifpack2RSAI
