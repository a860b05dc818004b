#pragma once

// Which methods are tried on a matrix, in which order, and the way from a name to its method.

#include "method/adaptive.hpp"
#include "method/direct.hpp"
#include "method/edges.hpp"
#include "method/graph.hpp"
#include "method/penalty.hpp"
#include "method/reservoir.hpp"
#include "method/rsai.hpp"
#include "method/saddle.hpp"
#include "method/schur.hpp"
#include "method/upwind.hpp"
#include "method/waves.hpp"

namespace Ifpack2RSAI {

/// The levels that suit a kind of matrix, and the variant that is tried where they fail.
/// Collective.
template <class Crs>
std::pair<MethodId, std::optional<MethodId>> levelsFor(const Analysis<Crs>& analysis) {
  switch (analysis.choices.kind) {
    case Kind::definite:
      if (analysis.hints.hasGradient() && !analysis.isSmall())
        return {MethodId::edges, MethodId::definite};
      if (analysis.signs.lacksRotations && !analysis.isSmall()) return {MethodId::adaptive, {}};
      return {hasManyLeaves(analysis.finest) ? MethodId::graph : MethodId::definite, {}};
    case Kind::saddle:
      return {MethodId::saddle,
              mayNeedRichSmoother(analysis) ? std::optional(MethodId::richSaddle) : std::nullopt};
    case Kind::indefinite:
      return {MethodId::waves, {}};
    case Kind::nodal:
      return {MethodId::nodal, {}};
    default:
      return {MethodId::pairwise, MethodId::plainPairwise};
  }
}

/// The cheap methods come first, and those that can take all of the budget last. Collective.
template <class Crs>
std::vector<Step> methodsFor(const Analysis<Crs>& analysis) {
  const Choices& choices = analysis.choices;
  if (choices.levels.method != MethodId::automatic) return {{choices.levels.method}};
  const auto [levels, variant] = levelsFor(analysis);
  if (analysis.isSmall()) return {{levels}};

  const bool isDirect = mayBeDirect(analysis), isDefinite = choices.kind == Kind::definite;
  const Share first = isDirect ? Share::little : Share::all;
  // Levels seldom help a matrix that is far from dominant and has no nodes.
  const bool needsLevels = analysis.signs.isGrid || isDefinite || !analysis.hasTrials();
  const bool startsWithRsai =
      !needsLevels && choices.kind == Kind::other && !analysis.signs.hasNodes;
  // These reduce A to another problem with levels of its own, most of them to one that G smooths.
  const bool mayReduce = !isDefinite && choices.levels.maxLevels > 2;
  const bool isConstrained = mayReduce && choices.suitsG && hasMultipliers(analysis.finest.lines);
  const bool isTied = isConstrained && partnersOf(analysis.finest.lines) &&
                      isHermitianButForSigns(analysis.finest.lines);
  // A few constraints on a solid do not make it a saddle point.
  const bool isHeld = isConstrained && choices.kind != Kind::saddle && analysis.signs.hasNodes &&
                      isHermitianButForSigns(analysis.finest.lines);
  const bool mayBeMixed =
      mayReduce && choices.suitsG && choices.kind == Kind::saddle && analysis.hasTrials();
  const bool isMixed = mayBeMixed && hasMassMatrix(analysis.finest);
  const bool isReservoir = mayReduce && pressureOf(analysis.finest.lines, cellsOf(analysis));
  // A circuit can be coupled one way too, but has zeros on its diagonal.
  const bool isUpwind = !isDefinite && !isReservoir && analysis.signs.isUpwind &&
                        !hasMultipliers(analysis.finest.lines);
  const Grade enough =
      isTied || isHeld || isMixed || isReservoir || isUpwind ? Grade::slow : Grade::good;
  const std::pair<bool, Step> all[] = {
      {isDirect && !isDefinite && hasLongRows(analysis.finest.lines), {MethodId::direct}},
      {isTied, {MethodId::ties}},
      {isHeld, {MethodId::penalty, Grade::slow}},
      {isMixed, {MethodId::schur, Grade::slow}},
      {isReservoir, {MethodId::reservoir, Grade::slow}},
      {isUpwind, {MethodId::upwind, Grade::slow}},
      {startsWithRsai, {MethodId::rsai, enough, first}},
      {!startsWithRsai && !needsLevels, {MethodId::smoother, enough}},
      {true, {levels, enough}},
      {isDirect && analysis.hasTrials(), {MethodId::direct, Grade::good, Share::little}},
      {variant && (analysis.hasTrials() || isDefinite),
       {variant.value_or(levels), Grade::unproven}},
      {isConstrained && !isHeld && analysis.hasTrials(), {MethodId::penalty, Grade::unproven}},
      {mayBeMixed && !isMixed, {MethodId::schur, Grade::unproven}},
      {!isDefinite && (isDirect || !startsWithRsai),
       {MethodId::rsai, Grade::slow, Share::belowDirect}},
      {isDirect, {MethodId::direct, Grade::unproven}},
      {isDirect && !isDefinite, {MethodId::rsai, Grade::unproven}}};
  std::vector<Step> steps;
  for (const auto& [isTried, step] : all) {
    if (isTried) steps.push_back(step);
  }
  return steps;
}

/// Of a method with coarse levels.
template <class Crs>
Parts<Crs> partsOf(MethodId method, const Choices& choices) {
  switch (method) {
    case MethodId::definite:
    case MethodId::adaptive:
      return definiteParts<Crs>(choices);
    case MethodId::edges:
      return edgesParts<Crs>(choices);
    case MethodId::schur:
      return schurParts<Crs>(choices);
    case MethodId::reservoir:
      return reservoirParts<Crs>(choices);
    case MethodId::upwind:
      return upwindParts<Crs>(choices);
    case MethodId::graph:
      return graphParts<Crs>(choices);
    case MethodId::ties:
      return tiesParts<Crs>(choices);
    case MethodId::penalty:
      return penaltyParts<Crs>(choices);
    case MethodId::saddle:
    case MethodId::richSaddle:
      return saddleParts<Crs>(choices, method == MethodId::richSaddle);
    case MethodId::waves:
      return wavesParts<Crs>(choices);
    case MethodId::nodal:
      return nodalParts<Crs>(choices);
    default:
      return pairwiseParts<Crs>(
          choices, method == MethodId::pairwise ? Prolongator::smoothed : Prolongator::plain);
  }
}

/// Collective.
template <class Crs>
Attempt<Crs> attemptAt(const Step& step, const Analysis<Crs>& analysis,
                       const Standing<Crs>& standing) {
  const MethodId method = step.method;
  if (method == MethodId::smoother) return smootherAlone(analysis);
  if (method == MethodId::rsai) return rsaiAlone(analysis, standing, step.share);
  if (method == MethodId::direct) return directSolver(analysis, standing, step.share);
  const Parts<Crs> parts = partsOf<Crs>(method, analysis.choices);
  if (method == MethodId::ties || method == MethodId::penalty)
    return constrainedLevels(method, analysis, parts);
  if (method == MethodId::pairwise || method == MethodId::plainPairwise)
    return pairwiseLevels(method, analysis, parts, standing.smoother);
  if (method == MethodId::saddle || method == MethodId::richSaddle)
    return saddleLevels(method, analysis, parts);
  if (method == MethodId::adaptive) return adaptiveLevels(analysis, parts);
  if (method == MethodId::edges) return edgeLevels(analysis, parts);
  if (method == MethodId::reservoir) return reservoirLevels(analysis, parts);
  if (method == MethodId::upwind) return upwindLevels(analysis, parts);
  if (method == MethodId::schur) return schurLevels(analysis, parts);
  if (standing.smoother && analysis.nodes.size == 1)
    return levelsFrom(method, analysis.finest, parts, *standing.smoother);
  return levelsWith(method, analysis.finest, parts);
}

}  // namespace Ifpack2RSAI
