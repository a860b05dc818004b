#pragma once

// "rsai": one level of RSAI with the user's settings, and with as much rescue as the step allows.

#include "method/smoother.hpp"

namespace Ifpack2RSAI {

/// Collective.
template <class Crs>
Attempt<Crs> rsaiAlone(const Analysis<Crs>& analysis, const Standing<Crs>& standing, Share share) {
  const bool isAtHand = standing.best && standing.best->method == MethodId::rsai;
  if (isAtHand && !standing.best->first().isInDoubt) return {};
  // The rest of the budget is for a rescue that a sparse LU cut short, and then did not take over.
  if (share == Share::all && standing.hasRescuedInFull) return {};
  Settings settings = analysis.choices.inverse;
  settings.isJudged = share != Share::little;
  settings.mostWork = standing.budget.left();
  // No M passes a trial where A is singular, and one that serves a consistent b is found sooner.
  if (standing.isSingular) settings.mostWork /= 3;
  // Levels that solve for a consistent b are of use, so a surer M may cost only so many solves.
  constexpr double mostSolves = 10;
  if (standing.grade() == Grade::unproven && standing.best->stages.size() > 1)
    settings.mostWork =
        std::min(settings.mostWork, mostSolves * standing.best->verdict.promisedWork);
  const double full = settings.mostWork;
  if (share == Share::belowDirect)
    settings.mostWork = std::min(settings.mostWork, standing.directWork.value_or(HUGE_VAL) / 4);
  Attempt<Crs> attempt =
      oneLevelOf(MethodId::rsai, analysis.finest, rsaiOf(analysis.finest, settings, nullptr));
  attempt.hasRescuedInFull = settings.isJudged && settings.mostWork == full;
  return attempt;
}

}  // namespace Ifpack2RSAI
