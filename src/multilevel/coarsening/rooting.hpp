#pragma once

#include "multilevel/coarsening/aggregates.hpp"
#include "multilevel/unknowns.hpp"

namespace Ifpack2RSAI {

/// Keeps the strong edges of a graph that has negative weights too. In the result, a negative
/// weight is strong only for the node whose line it is in: that node may follow the other into an
/// aggregate, but not take it along. `coordinates` has the ghosts, or no width. Collective.
Couplings strongPartOf(Couplings graph, const Table<double>& coordinates, double strongShare);

/// A root and its strong neighbours, across ranks too, and then the nodes that are left. A member
/// with no strong edge joins nothing. Each aggregate will have that many unknowns. Collective.
Aggregates rootedAggregates(const Couplings& strong, Index unknowns);

}  // namespace Ifpack2RSAI
