#pragma once

// "rsai": one level of RSAI with the user's settings, and with as much rescue as the step allows.

#include "method/smoother.hpp"

namespace Ifpack2RSAI {

/// Collective.
template <class Crs>
Attempt<Crs> rsaiAlone(const Analysis<Crs>& analysis, const Standing<Crs>& standing, Share share) {
  const bool isAtHand = standing.best && standing.best->method == MethodId::rsai;
  if (isAtHand && !standing.best->first().isInDoubt) return {};
  Settings settings = analysis.choices.inverse;
  settings.isJudged = share != Share::little;
  settings.mostWork = standing.budget.left();
  if (share == Share::asDirect)
    settings.mostWork = std::min(settings.mostWork, standing.directWork.value_or(HUGE_VAL));
  return oneLevelOf(MethodId::rsai, analysis.finest, rsaiOf(analysis.finest, settings, nullptr));
}

}  // namespace Ifpack2RSAI
