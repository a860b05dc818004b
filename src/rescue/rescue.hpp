#pragma once

#include <optional>

#include "build/build_columns.hpp"
#include "rescue/judge.hpp"
#include "rescue/refinement.hpp"

namespace Ifpack2RSAI {

template <class Scalar>
struct Rescued {
  Columns<Scalar> columns;
  bool failedTrial = false;
  /// Set where the fault lies in how A was prepared: the set-up should begin again with these.
  std::optional<Settings> retryWith;
  Spent spent;
};

/// Judges the columns, and refines them while they fail and the budget lasts. Collective.
template <class Scalar>
Rescued<Scalar> rescue(const Prepared<Scalar>& prepared, const Columns<Scalar>& columns,
                       const Settings& settings) {
  // A singular A may have no use for a column, so that fault does not get the whole budget.
  constexpr int refinementsForUnusedColumns = 2;
  Rescued<Scalar> result{columns, false, {}, {}};
  if (!settings.rescues()) return result;
  Spent& spent = result.spent;
  const auto passes = [&](bool isInDoubt) {
    const Phase phase("Ifpack2RSAI: trial solves", spent.seconds.trial);
    if (!isInDoubt) return !leavesAColumnOut(prepared, result.columns);
    const TrialResult trial =
        trialOf(prepared, result.columns, spent.refinements < refinementsForUnusedColumns);
    spent.trialIterations += trial.iterations;
    return trial.passed;
  };
  if (passes(isInDoubt(columns.tally, prepared.frame.survey))) return result;

  // Joining lines back magnifies the errors of M, so `auto` splits only where the rest is easy.
  if (settings.denseLines == DenseLines::automatic && prepared.frame.split.rank > 0) {
    result.retryWith = settings;
    result.retryWith->denseLines = DenseLines::guard;
    return result;
  }
  Refinement refinement(settings.forColumns(), prepared.frame.survey.n);
  do {
    const std::optional<ColumnSettings> next = refinement.next(result.columns);
    result.failedTrial = !next;
    if (!next) break;
    result.columns =
        buildColumns(prepared, {result.columns.numberings, {}, result.columns.own}, *next);
    spent += result.columns.spent;
    ++spent.refinements;
  } while (!passes(true));
  return result;
}

}  // namespace Ifpack2RSAI
