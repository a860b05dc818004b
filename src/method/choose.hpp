#pragma once

// The one loop in which MLRSAI chooses its method.

#include "method/judge.hpp"
#include "method/methods_for.hpp"

namespace Ifpack2RSAI {

/// Where the loop stands after one more attempt. Collective.
template <class Crs>
Standing<Crs> after(Standing<Crs> standing, const Attempt<Crs>& attempt, const Comm& comm) {
  Costs costs = attempt.costs;
  if (attempt.candidate && standing.best) {
    const Comparison<Crs> comparison =
        betterOf(*standing.best, *attempt.candidate, standing.budget);
    standing.best = comparison.better;
    costs += comparison.costs;
  } else if (attempt.candidate) {
    standing.best = attempt.candidate;
  }
  std::vector<std::string>& reasons = standing.reasons;
  if (attempt.directWork) {
    standing.directWork = attempt.directWork;
    standing.whyNotDirect = attempt.reason;
    standing.isSingular = attempt.isSingular;
  } else if (!attempt.reason.empty() &&
             std::find(reasons.begin(), reasons.end(), attempt.reason) == reasons.end()) {
    reasons.push_back(attempt.reason);
  }
  if (attempt.smoother) standing.smoother = attempt.smoother;
  standing.defect = attempt.defect;
  standing.hasRescuedInFull |= attempt.hasRescuedInFull;
  standing.costs += costs;
  standing.budget = standing.budget.after(costs, comm);
  return standing;
}

/// Builds each method that suits A, judges it, and keeps the best so far. It has none if A turns
/// out not to be definite, or if a named method cannot be built. Collective.
template <class Crs>
Standing<Crs> chooseMethod(const Analysis<Crs>& analysis, const Budget& budget) {
  Standing<Crs> standing{budget};
  for (const Step& step : methodsFor(analysis)) {
    if (standing.defect || (standing.best && standing.budget.left() == 0)) break;
    if (standing.grade() >= step.unless) continue;
    const Attempt<Crs> attempt =
        judged(attemptAt(step, analysis, standing), step, analysis, standing);
    standing = after(std::move(standing), attempt, analysis.comm());
  }
  return standing;
}

}  // namespace Ifpack2RSAI
