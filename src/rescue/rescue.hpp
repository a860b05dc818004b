#pragma once

#include <optional>

#include "inverse/build_columns.hpp"
#include "rescue/judge.hpp"
#include "rescue/refinement.hpp"

namespace Ifpack2RSAI {

template <class Scalar>
struct Rescued {
  Columns<Scalar> columns;
  bool failedTrial = false;
  /// Set where the fault lies in how A was prepared: the set-up should begin again with these.
  std::optional<Settings> retryWith;
  Costs costs;
  bool hasSpentItsShare = false;  ///< Whether Settings::mostWork ended it.
};

/// Of one rank, in the mean.
template <class Scalar>
double workOfTrial(const Prepared<Scalar>& prepared, const Columns<Scalar>& columns,
                   std::int64_t iterations) {
  const std::int64_t entries = prepared.frame.survey.nnz + columns.tally[ColumnTally::entries] +
                               rescuing::vectorPasses * prepared.frame.survey.n;
  return 2 * static_cast<double>(iterations * entries) / prepared.A.comm().getSize();
}

/// Makes M denser until it passes or the budget is spent. Then it keeps the best M, not the last.
/// `first` is the trial that the columns failed. Collective.
template <class Scalar>
Rescued<Scalar> refine(const Prepared<Scalar>& prepared, const Columns<Scalar>& columns,
                       const Settings& settings, const TrialResult& first) {
  const std::int64_t n = prepared.frame.survey.n;
  Rescued<Scalar> best{columns, true, {}, {}};
  Costs& costs = best.costs;
  const auto trial = [&](const Columns<Scalar>& tried, RightHandSide kind) {
    const Phase phase("Ifpack2RSAI: trial solves", costs.seconds.trial);
    const TrialResult result =
        kind == RightHandSide::random
            ? strictTrialOf(prepared, tried)
            : trialOf(prepared, tried, kind, Units::scaled, trialGoal(n, true));
    costs.trialIterations += result.iterations;
    costs.trialWork += workOfTrial(prepared, tried, result.iterations);
    return result;
  };

  const auto solvesConsistent = [&](const Columns<Scalar>& tried, const TrialResult& random) {
    // It cannot, where far more of a random b was left than a few directions hold.
    return squared(random.residual) * static_cast<double>(n) < rescuing::mostNullVectors &&
           trial(tried, RightHandSide::consistent).passed;
  };

  // An M that solves for a consistent b is of use as it is. A may then be singular, so that no M
  // solves for a random one, and the search for such an M gets little of the budget.
  double bestResidual = first.residual;
  bool isOfUse = solvesConsistent(columns, first);
  const double shareOfBudget = isOfUse ? rescuing::shareIfOfUse : 1;
  Refinement refinement(settings.forColumns(), n, settings.mostWork);
  Columns<Scalar> latest = columns;
  while (const auto next = refinement.next(latest, shareOfBudget)) {
    latest = buildColumns(prepared, {latest.numberings, reopened(latest.own, next->goal())}, *next);
    costs += latest.costs;
    ++costs.refinements;
    const TrialResult random = trial(latest, RightHandSide::random);
    if (random.passed) return {latest, false, {}, costs};
    const bool becomesOfUse = !isOfUse && solvesConsistent(latest, random);
    isOfUse |= becomesOfUse;
    if (becomesOfUse || random.residual <= bestResidual / rescuing::leastGain) {
      best.columns = latest;
      bestResidual = random.residual;
    }
    // Each round takes about as long as all those before it.
    if (2 * workOnAllRanks(costs, prepared.A.comm()) > settings.mostWork) break;
  }
  best.hasSpentItsShare = settings.mostWork < HUGE_VAL;
  best.failedTrial = !isOfUse;
  return best;
}

/// Judges the columns, and refines them where they fail. Collective.
template <class Scalar>
Rescued<Scalar> rescue(const Prepared<Scalar>& prepared, const Columns<Scalar>& columns,
                       const Settings& settings) {
  if (!settings.rescues() || !settings.isJudged) return {columns, false, {}, {}};
  Costs costs;
  Phase phase("Ifpack2RSAI: trial solves", costs.seconds.trial);
  const Frame<Scalar>& frame = prepared.frame;
  const bool isStrict = settings.isStrict || leavesAColumnOut(prepared, columns);
  // Joining lines back magnifies the errors of M, so `auto` splits only where the rest is easy.
  const bool choseToSplit = settings.denseLines == DenseLines::automatic && frame.split.rank > 0;
  TrialResult trial{true};
  if (choseToSplit && (isStrict || columns.tally[ColumnTally::poor] > 0)) {
    trial.passed = false;
  } else if (isStrict || isInDoubt(columns.tally, frame)) {
    trial = isStrict ? strictTrialOf(prepared, columns)
                     : trialOf(prepared, columns, RightHandSide::random, Units::scaled,
                               trialGoal(frame.survey.n, false));
    costs.trialIterations = trial.iterations;
    if (trial.passed && !isStrict && isNarrowPass(trial, columns.tally, frame.survey.n)) {
      trial = strictTrialOf(prepared, columns);
      costs.trialIterations += trial.iterations;
    }
  }
  costs.trialWork = workOfTrial(prepared, columns, costs.trialIterations);
  phase.end();
  if (trial.passed) return {columns, false, {}, costs};

  if (choseToSplit || prepared.isFiltered) {
    Settings strict = settings;
    strict.isStrict = true;
    if (choseToSplit) strict.denseLines = DenseLines::guard;
    return {columns, true, strict, costs};
  }
  Rescued<Scalar> refined = refine(prepared, columns, settings, trial);
  refined.costs += costs;
  return refined;
}

}  // namespace Ifpack2RSAI
