#pragma once

// "graph": as "definite", but levels eliminate the nodes of low degree for as long as there are
// many. Aggregates cannot follow the branches of a tree, or leaves of very different weights.

#include "method/definite.hpp"
#include "multilevel/coarsening/elimination.hpp"

namespace Ifpack2RSAI {

/// Whether a twentieth of the unknowns have just one neighbour, as on no mesh. Collective.
template <class Crs>
bool hasManyLeaves(const Level<Crs>& level) {
  const Unknowns<ScalarOf<Crs>>& known = level.unknowns;
  if (known.nearNull.width != 1 || known.node.width + known.field.width > 0) return false;
  const Lines<ScalarOf<Crs>>& A = level.lines.rows;
  const auto leaves = sumOf(
      "countLeaves", A.count(), KOKKOS_LAMBDA(Index i) { return A[i].length == 2; });
  return 20 * sumOverRanks(level.lines.comm(), leaves) > level.lines.n;
}

template <class Crs>
Parts<Crs> graphParts(const Choices& choices) {
  Parts<Crs> parts = definiteParts<Crs>(choices);
  parts.coarsening = std::make_shared<Elimination<Crs>>(parts.coarsening);
  return parts;
}

}  // namespace Ifpack2RSAI
