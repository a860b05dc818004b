#pragma once

#include "sparse/distributed_matrix.hpp"
#include "sparse/line_tools.hpp"

namespace Ifpack2RSAI {

enum class Role : char {
  none,    ///< It needs no coarse level.
  member,  ///< It joins an aggregate.
  alone    ///< It is an aggregate by itself, as a dense line must be.
};

/// A symmetric graph. Off the diagonal is how strongly two nodes pull each other, and on it,
/// negated, what holds a node. So the graph of aggregates is a sum of its entries.
struct Couplings {
  DistributedRows<double> edges;
  Array<Role> role;  ///< Of the own nodes at least.
};

struct Aggregates {
  /// For each node and each of its ghosts, its number in `numbering`, or noIndex.
  Array<Index> of;
  Numbering numbering;     ///< The global indices count from 0, rank after rank.
  std::int64_t count = 0;  ///< On all ranks.
};

/// That many rounds of pairing, across ranks too. Where there are few aggregates, only some ranks
/// get to own them. Collective.
Aggregates aggregatesOf(const Couplings& couplings, int rounds);

/// The matrix with weightOf(i) in row i, in the column of its aggregate.
template <class Scalar, class WeightOf>
DistributedRows<Scalar> membership(const Aggregates& aggregates, Index nodes,
                                   const WeightOf& weightOf) {
  const auto rows = allocateLines<Scalar>(
      "membership", nodes, [&](Index i) { return aggregates.of(i) == noIndex ? 0 : 1; });
  forEach("fillMembership", nodes, [&](Index i) {
    if (aggregates.of(i) == noIndex) return;
    rows.index(rows.start(i)) = aggregates.of(i);
    rows.value(rows.start(i)) = weightOf(i);
  });
  return {rows, aggregates.numbering};
}

}  // namespace Ifpack2RSAI
