#pragma once

// "upwind": "pairwise" on D^-1 A, where D has the blocks of the cells of upwind DG. A cell then
// depends on the cells upstream alone.

#include "method/pairwise.hpp"

namespace Ifpack2RSAI {

template <class Crs>
Parts<Crs> upwindParts(const Choices& choices) {
  // Without diffusion the levels gain less, and a smoother as lean as that of "pairwise" takes
  // nearly twice the iterations.
  constexpr Growth growth{0.3, 3, 3};
  return partsOf<Crs>(choices,
                      std::make_shared<PairwiseCoarsening<Crs>>(Prolongator::withSmoothedR),
                      std::make_shared<RsaiSmoother<Crs>>(choices.grownBy(growth)),
                      std::make_shared<LuSolver<Crs>>(choices.levels.coarseSize));
}

/// 1^T D, which is the left near-null vector of D^-1 A where A conserves what it carries.
template <class Scalar>
Table<double> outflowsOf(const SquareLines<Scalar>& A, const Table<Index>& node) {
  // An unknown at the inflow of its cell has none, and would pair with nothing.
  constexpr double least = 0.3;
  return {1, tabulated<double>(
                 "outflows", A.rows.count(), KOKKOS_LAMBDA(Index i) {
                   const Line<Scalar> column = A.columns[i];
                   double sum = 0, size = 0;
                   for (Index t = 0; t < column.length; ++t) {
                     const Index j = column.index[t];
                     if (j >= A.rows.count() || *node[j] != *node[i]) continue;
                     sum += realPart(column.value[t]);
                     size += magnitude(column.value[t]);
                   }
                   return size > 0 ? max(std::abs(sum), least * size) : 1;
                 })};
}

/// Collective.
template <class Crs>
Attempt<Crs> upwindLevels(const Analysis<Crs>& analysis, const Parts<Crs>& parts) {
  using Scalar = ScalarOf<Crs>;
  Costs costs;
  Phase phase("Ifpack2RSAI: scale A", costs.seconds.scale);
  Level<Crs> finest = analysis.finest;
  finest.unknowns = {};
  finest.unknowns.nearNull = filledTable("nearNull", finest.lines.count(), 1, Wide<Scalar>(1));
  finest.unknowns.left = outflowsOf(finest.lines, analysis.nodes.node);
  finest = scaledFromTheLeft(finest, inverseBlocksOf(finest.lines.rows, analysis.nodes.node));
  phase.end();
  Attempt<Crs> attempt = levelsWith(MethodId::upwind, finest, parts);
  attempt.costs += costs;
  Statistics::Structure structure = analysis.structure;
  structure.nearNullVectors = 1;
  structure.unused =
      analysis.hints.unusedBy({{}, 1, analysis.nodes.node, {}, {}, {}}, false, false);
  if (attempt.candidate) attempt.candidate->structure = structure;
  return attempt;
}

}  // namespace Ifpack2RSAI
