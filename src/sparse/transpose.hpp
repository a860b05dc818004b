#pragma once

#include "core/transpose.hpp"
#include "sparse/distributed_matrix.hpp"
#include "sparse/line_exchange.hpp"

namespace Ifpack2RSAI {

/// Turns a rank's own lines, whose entries `crossing` numbers, into the lines that cross them, each
/// on the rank that owns it. `numbering` numbers the own lines, and learns those of other ranks. If
/// there are factors, line l is multiplied by factors(l). Collective.
template <class Scalar>
Lines<Scalar> transposed(const Lines<Scalar>& own, Numbering& numbering, const Numbering& crossing,
                         EntryOrder order, const Array<double>& factors = {}) {
  const Lines<Scalar> pieces = transposed(own, crossing.size(), factors);
  if (order == EntryOrder::global && !numbering.ownership().ascending)
    sortLines(pieces, numbering.ownership().indices);
  return exportedToOwners(pieces, crossing, numbering, order);
}

/// `rows` numbers the rows of A. The result has its rows sorted by local index. Collective.
template <class Scalar>
DistributedRows<Scalar> transposeOf(const DistributedRows<Scalar>& A, const Numbering& rows,
                                    const Array<double>& factors = {}) {
  Numbering columns = rows.fresh();
  const Lines<Scalar> lines = transposed(A.rows, columns, A.columns, EntryOrder::local, factors);
  return {lines, std::move(columns)};
}

}  // namespace Ifpack2RSAI
