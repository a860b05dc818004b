#pragma once

#include "multilevel/coarsening/aggregates.hpp"

namespace Ifpack2RSAI {

/// Notay's pairwise aggregation: that many rounds of pairing, across ranks too. On its diagonal the
/// graph has, negated, the diagonal of the matrix. Collective.
Aggregates pairwiseAggregates(Couplings graph, int rounds);

}  // namespace Ifpack2RSAI
