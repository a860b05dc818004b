#pragma once

// "edges": G^H G on a matrix of edge elements, and the levels of "definite" on its auxiliary
// spaces.

#include "method/definite.hpp"
#include "multilevel/coarsening/auxiliary_spaces.hpp"
#include "multilevel/structure/gradient.hpp"

namespace Ifpack2RSAI {

/// Without the finest coarsening, which a refresh does not need.
template <class Crs>
Parts<Crs> edgesParts(const Choices& choices) {
  const Parts<Crs> below = definiteParts<Crs>(choices);
  return reducedTo<Crs>(below, nullptr, below.smoother);
}

/// A must have a gradient. Collective.
template <class Crs>
Attempt<Crs> edgeLevels(const Analysis<Crs>& analysis, Parts<Crs> parts) {
  const auto& hints = analysis.hints;
  if (const char* const fault = faultOfGradient(analysis.finest.lines, hints.gradient.value().D0))
    return {{}, fault};
  parts.coarsening = std::make_shared<AuxiliarySpaces<Crs>>(hints.gradient.value());
  Attempt<Crs> attempt = levelsWith(MethodId::edges, analysis.finest, parts);
  if (!attempt.candidate && analysis.choices.levels.method == MethodId::automatic)
    return {
        {}, "\"edges\" found that A or one of its auxiliary spaces is not definite", attempt.costs};
  if (!attempt.candidate) return attempt;
  Statistics::Structure structure = analysis.structure;
  structure.nearNullVectors = 1 + hints.gradient->coordinates.width;
  structure.unused =
      hints.namesOf(false, false, hints.nullSpace.width > 0, hints.fields.width > 0, false);
  attempt.candidate->structure = structure;
  return attempt;
}

}  // namespace Ifpack2RSAI
