#pragma once

// "adaptive": as "definite", for a solid or a shell whose rotations no hint gives. The errors that
// levels without them cannot remove take their place (Brezina and others, 2004).

#include "method/definite.hpp"
#include "multilevel/cycle/slow_modes.hpp"

namespace Ifpack2RSAI {

/// Collective.
template <class Crs>
Attempt<Crs> adaptiveLevels(const Analysis<Crs>& analysis, const Parts<Crs>& parts) {
  Smoothed<Crs> top = smoothedWith(analysis.finest, parts);
  Attempt<Crs> first = levelsFrom(MethodId::definite, top.level, parts, top.M);
  first.costs += top.M.costs;
  if (!first.candidate || first.candidate->stages.size() == 1) return first;

  Phase phase("Ifpack2RSAI: coarsen", first.costs.seconds.coarsen);
  const Index rotations = analysis.nodes.size == 2 ? 1 : 3;
  const Stages<Crs>& stages = first.candidate->stages;
  Unknowns<ScalarOf<Crs>>& unknowns = top.level.unknowns;
  unknowns.nearNull = withSlowModes(stages.front().unknowns.nearNull, rotations, stages);
  unknowns.isGuessed = false;
  phase.end();
  first.candidate.reset();
  Attempt<Crs> second = levelsFrom(MethodId::adaptive, top.level, parts, top.M);
  second.costs += first.costs;
  if (!second.candidate) return second;
  Statistics::Structure structure = analysis.structure;
  structure.nearNullVectors = unknowns.nearNull.width;
  structure.found.emplace_back("rotations");
  second.candidate->structure = structure;
  return second;
}

}  // namespace Ifpack2RSAI
