#pragma once

// "smoother": the M that the finest level would have, by itself.

#include "method/pairwise.hpp"

namespace Ifpack2RSAI {

inline Settings loneSmootherSettings(const Choices& choices) {
  const bool isPairwise = choices.kind == Kind::transport || choices.kind == Kind::other;
  return isPairwise ? pairwiseFirstSettings(choices) : choices.grownBy(growthOnAGrid);
}

template <class Crs>
Attempt<Crs> oneLevelOf(MethodId method, const Level<Crs>& finest, const LevelInverse<Crs>& M) {
  return {Candidate<Crs>{method, {stageOf(finest, M)}, M.statistics}, {}, M.costs, M};
}

/// Collective.
template <class Crs>
Attempt<Crs> smootherAlone(const Analysis<Crs>& analysis) {
  const RsaiSmoother<Crs> smoother(loneSmootherSettings(analysis.choices));
  return oneLevelOf(MethodId::smoother, analysis.finest, smoother.build(analysis.finest, nullptr));
}

}  // namespace Ifpack2RSAI
