#pragma once

#include "sparse/distributed_matrix.hpp"
#include "sparse/halo.hpp"

namespace Ifpack2RSAI {

enum class Role : char {
  none,    ///< It needs no coarse level.
  member,  ///< It joins an aggregate.
  alone    ///< It is an aggregate by itself, as a dense line must be.
};

/// The strength of connection between the members: a symmetric graph with positive weights.
struct Couplings {
  Numbering nodes;
  Halo halo;
  Lines<double> edges;
  Array<Role> role;  ///< Of the own nodes at least.
};

struct Aggregates {
  Array<Index> of;         ///< For each node and ghost, its number in `numbering`, or noIndex.
  Numbering numbering;     ///< The global indices count from 0, rank after rank.
  std::int64_t count = 0;  ///< On all ranks.
};

inline constexpr GlobalIndex noRoot = -1;

/// For each node and ghost, the name by which it can be a root: 2^32 times its rank, plus its
/// number there. A kernel can tell the owner of such a name, whatever the map is. Collective.
Array<GlobalIndex> namesOf(const Couplings& graph);

/// Numbers the aggregates that the own nodes' roots name. `root` has room for the ghosts. Each will
/// have `unknowns` coarse unknowns, and if that makes little work, only some ranks get to own them.
/// Without that number, each stays with its root. Collective.
Aggregates aggregatesByRoot(const Array<GlobalIndex>& root, const Couplings& graph,
                            std::optional<Index> unknowns);

/// The matrix with weightOf(i) in row i, in the column of its aggregate.
template <class Scalar, class WeightOf>
Lines<Scalar> membership(const Aggregates& aggregates, Index count, const WeightOf& weightOf) {
  const Array<Index>& aggregateOf = aggregates.of;
  const auto writeRow = KOKKOS_LAMBDA(Index i, LineWriter<Scalar> & row) {
    if (aggregateOf(i) != noIndex) row.add(aggregateOf(i), weightOf(i));
  };
  return writtenLines<Scalar>(
      "membership", count, KOKKOS_LAMBDA(Index) { return 1; }, writeRow);
}

}  // namespace Ifpack2RSAI
