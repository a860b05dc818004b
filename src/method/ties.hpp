#pragma once

// "ties": the first level eliminates the multipliers of a symmetric saddle point exactly, and
// "definite" takes the solid that is left.

#include "method/definite.hpp"
#include "multilevel/coarsening/tie_elimination.hpp"
#include "multilevel/smoother/tie_smoother.hpp"

namespace Ifpack2RSAI {

/// Collective.
template <class Crs>
bool hasTies(const Analysis<Crs>& analysis) {
  return partnersOf(analysis.finest.lines) && hermitianFormOf(analysis.finest.lines).A;
}

template <class Crs>
Parts<Crs> tiesParts(const Choices& choices) {
  return reducedTo<Crs>(definiteParts<Crs>(choices), std::make_shared<TieElimination<Crs>>(),
                        std::make_shared<TieSmoother<Crs>>());
}

/// Collective.
template <class Crs>
Attempt<Crs> tiedLevels(const Analysis<Crs>& analysis, const Parts<Crs>& parts) {
  Level<Crs> finest = analysis.finest;
  auto solid =
      StructureSearch(finest.lines, analysis.hints, Symmetry::none, Kind::nodal).structure();
  finest.unknowns = solid.unknowns;
  Attempt<Crs> attempt = levelsWith(MethodId::ties, finest, parts);
  if (attempt.defect)
    return {{}, "A has no ties whose elimination leaves a definite matrix", attempt.costs};
  solid.report.constraintRows = attempt.candidate->ofFinest.nnzM / 2;
  attempt.candidate->structure = solid.report;
  return attempt;
}

}  // namespace Ifpack2RSAI
