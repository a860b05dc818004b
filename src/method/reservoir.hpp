#pragma once

// "reservoir": Wallis' constrained pressure residual. RSAI smooths all of D^-1 A, where D has the
// blocks of the cells, and the levels of "pairwise" take its pressure.

#include "method/pairwise.hpp"
#include "multilevel/coarsening/pressure_reduction.hpp"
#include "multilevel/structure/pressure.hpp"

namespace Ifpack2RSAI {

template <class Crs>
Parts<Crs> reservoirParts(Choices choices) {
  // The saturations have no levels, so M must follow them for some cells.
  constexpr Growth growth{0.3, 3, 3};
  choices.kind = Kind::transport;
  return reducedTo<Crs>(pairwiseParts<Crs>(choices, Prolongator::smoothed),
                        std::make_shared<PressureReduction<Crs>>(),
                        std::make_shared<RsaiSmoother<Crs>>(choices.grownBy(growth)));
}

/// The nodes of the analysis. That passes over rows which look like constraints, as a phase's do if
/// its diagonal is negative, so here they get a second look. Collective.
template <class Crs>
Nodes cellsOf(const Analysis<Crs>& analysis) {
  if (analysis.nodes.size > 1 || analysis.choices.kind != Kind::saddle ||
      analysis.hints.blockSize > 0)
    return analysis.nodes;
  const GlobalIndices placeOf = placesOf(analysis.finest.lines);
  return nodesOfBlocks(blocksOf(analysis.finest.lines, placeOf, {}), false, placeOf);
}

/// Collective.
template <class Crs>
Attempt<Crs> reservoirLevels(const Analysis<Crs>& analysis, const Parts<Crs>& parts) {
  const Nodes nodes = cellsOf(analysis);
  Level<Crs> finest = analysis.finest;
  const std::optional<int> pressure = pressureOf(finest.lines, nodes);
  if (!pressure) return {{}, "A has no nodes with one unknown that diffuses in all their rows"};
  Costs costs;
  Phase phase("Ifpack2RSAI: scale A", costs.seconds.scale);
  const Table<int> field = pressureFieldOf(nodes, *pressure);
  const Table<double> weights = pressureWeightsOf(finest.lines, nodes, field);
  finest.unknowns = {{}, 1, nodes.node, field, weights, {}};
  finest = scaledFromTheLeft(finest, inverseBlocksOf(finest.lines.rows, nodes.node));
  phase.end();
  Attempt<Crs> attempt = levelsWith(MethodId::reservoir, finest, parts);
  attempt.costs += costs;
  const Statistics::Structure& before = analysis.structure;
  const auto& hints = analysis.hints;
  Statistics::Structure structure{false, nodes.size, 1, 0, before.given, {"pressure"}};
  if (hints.blockSize <= 1) structure.found.insert(structure.found.begin(), "block size");
  structure.unused = hints.unusedBy({{}, 1, nodes.node, {}, {}, {}}, false, false);
  if (attempt.candidate) attempt.candidate->structure = structure;
  return attempt;
}

}  // namespace Ifpack2RSAI
