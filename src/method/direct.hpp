#pragma once

// "direct": KLU2's factors of the whole matrix, on one rank.

#include "method/candidate.hpp"
#include "multilevel/structure/floating.hpp"

namespace Ifpack2RSAI {

namespace direct {

/// With less work than this for each entry of A, hardly any factors are had, so none are sought.
inline constexpr double leastWork = 400;
/// About what trying one more method would cost, for each entry of A.
inline constexpr double littleWork = 1000;
/// Rescue takes seconds however small A is, so A counts as having at least these entries.
inline constexpr double fewestEntries = 1e5;
/// The factors may have so many entries for each of A, or so many in all, which take 180 MB.
inline constexpr double mostFill = 20, smallFactors = 1.5e7;
/// A solve on a GPU does this much work in the time that the host takes for one unit.
inline constexpr double speedOfGpu = 20;

}  // namespace direct

template <class Crs>
bool mayBeDirect(const Analysis<Crs>& analysis) {
  return analysis.choices.levels.mayBeDirect() && hasSparseLU() &&
         analysis.choices.entries <= coarse::mostGathered;
}

/// The work that the factors may take: what the best so far promises to cost, or what its rivals
/// would.
template <class Crs>
double directAllowance(const Analysis<Crs>& analysis, const Standing<Crs>& standing, Share share) {
  const SquareMatrix<ScalarOf<Crs>>& A = analysis.finest.lines;
  double work = standing.budget.left();
  if (share == Share::little) {
    const double promised = standing.best ? standing.best->verdict.promisedWork : HUGE_VAL;
    const double little =
        direct::littleWork * std::max(static_cast<double>(A.nnz), direct::fewestEntries);
    const bool isPromised = standing.grade() > Grade::failed && promised < HUGE_VAL;
    work = std::min(work, isPromised ? promised / (isGpu ? direct::speedOfGpu : 1) : little);
  }
  return work / std::max(1.0, A.comm().getSize() / coarse::fewRanks);
}

template <class Crs>
Attempt<Crs> asSingular(Attempt<Crs> attempt, const char* reason) {
  attempt.reason = reason;
  attempt.directWork = HUGE_VAL;
  attempt.isSingular = true;
  return attempt;
}

/// A named method has no limit. Collective.
template <class Crs>
Attempt<Crs> directSolver(const Analysis<Crs>& analysis, const Standing<Crs>& standing,
                          Share share) {
  const auto entries = static_cast<double>(analysis.choices.entries);
  LuBudget budget{HUGE_VAL, HUGE_VAL};
  if (analysis.choices.levels.method != MethodId::direct) {
    const double work = directAllowance(analysis, standing, share);
    if (work < direct::leastWork * entries || standing.directWork.value_or(0) > work) return {};
    // KLU2 would see it only in its last pivot.
    if (analysis.choices.kind == Kind::definite &&
        isFloating(analysis.finest.lines, analysis.finest.unknowns.nearNull))
      return asSingular(Attempt<Crs>(), "A is singular");
    budget = {std::max(direct::mostFill * entries, direct::smallFactors), 2 * work};
  }
  Attempt<Crs> attempt;
  Phase phase("Ifpack2RSAI: coarsen", attempt.costs.seconds.coarsen);
  SparseLu<ScalarOf<Crs>> lu = sparseLuOnRoot(analysis.finest.lines, budget);
  const LuReport report = lu.report;
  if (analysis.comm().getRank() == 0) attempt.costs.factorWork = report.flopsDone / 2;
  if (report.outcome == LuReport::factored) {
    const LevelInverse<Crs> inverse =
        directInverseOf(analysis.finest, std::move(lu.factors), false);
    attempt.candidate = {MethodId::direct,
                         {stageOf(analysis.finest, inverse)},
                         standing.smoother ? standing.smoother->statistics : Statistics(),
                         {Grade::good}};
    attempt.candidate->ofFinest.n = analysis.finest.lines.n;
    attempt.candidate->ofFinest.nnzA = analysis.choices.entries;
  } else if (report.outcome == LuReport::singular) {
    attempt = asSingular(attempt, "KLU2 finds A singular");
  } else {
    attempt.reason = "KLU2's factors would have over " +
                     std::to_string(static_cast<std::int64_t>(report.entries)) +
                     " entries, and cost too much";
    attempt.directWork = report.entries < budget.entries ? report.flops / 2 : HUGE_VAL;
  }
  phase.end();
  return attempt;
}

}  // namespace Ifpack2RSAI
