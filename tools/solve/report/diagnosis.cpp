#include "solve/report/diagnosis.hpp"

#include <algorithm>
#include <cmath>

#include "solve/driver/text.hpp"
#include "solve/peers/names.hpp"
#include "solve/report/method_advice.hpp"
#include "solve/report/verdict.hpp"
#include "solve/settings/key_routing.hpp"
#include "solve/settings/our_names.hpp"
#include "solve/settings/used_settings.hpp"

namespace Ifpack2RSAI::cli {
namespace {

constexpr std::size_t examplesShown = 5;
constexpr int manyIterations = 200;
/// A residual that stalls below this is not the fault of M.
constexpr double nearRounding = 1e-12;

bool hasEmptyLines(const SystemSummary& system) {
  return system.emptyRows.count + system.emptyColumns.count > 0;
}

/// On a fine grid the diagonal is full and most columns reach epsilon, and yet one M is slow.
bool looksLikeAFineGrid(const SystemSummary& system, const Trial& trial) {
  constexpr std::int64_t manyRows = 10000;
  const auto& statistics = trial.statistics;
  if (!statistics || !statistics->levels.empty()) return false;
  const bool isSlow = trial.solve.iterations >= manyIterations ||
                      (!trial.solve.converged() && system.n >= manyRows);
  return isSlow && system.zeroDiagonals == 0 && 4 * statistics->n_c <= system.n;
}

/// The relative residual is small, but the row-scaled one is not.
bool hasOnlySmallRowsLeft(const Trial& trial) {
  const double tolerance = trial.settings.solver.tolerance;
  return trial.solve.relativeResidual <= tolerance &&
         trial.solve.scaledResidual > scaledResidualSlack * tolerance;
}

std::string smallRowsInWords(const Trial& trial) {
  return concat(
      "The relative residual is small, but with each row divided by its largest entry it is ",
      rounded(trial.solve.scaledResidual.value_or(0)),
      ": large rows of A hide that the small ones are not solved.");
}

/// The least tolerance that the solve would have met.
double toleranceMet(const Trial& trial) {
  const double scaled =
      trial.settings.solver.needsScaledResidual ? trial.solve.scaledResidual.value_or(0) : 0;
  return std::max(trial.solve.relativeResidual, scaled / scaledResidualSlack);
}

std::string errorInWords(const SystemSummary& system, const Trial& trial) {
  const double error = trial.error.value_or(0);
  const std::string start = concat("x should be all ones, but its error is ", rounded(error));
  if (!trial.solve.converged()) return start + ", as the solve did not converge.";
  if (hasEmptyLines(system) || trial.solve.relativeResidual == 0) {
    return start + ": A is singular, so other vectors solve the system as well.";
  }
  // The relative error is at most the condition number times the relative residual.
  const double leastCondition =
      error / std::sqrt(static_cast<double>(system.n)) / trial.solve.relativeResidual;
  return concat(start,
                " despite the small residual: A is ill-conditioned or singular, with a condition "
                "number of at least ",
                rounded(std::max(1.0, leastCondition)),
                ". A lower --tolerance may give a better x.");
}

std::string endingInWords(const Trial& trial) {
  const SolveResult& solve = trial.solve;
  const std::string& solver = trial.settings.solver.name;
  switch (solve.ending) {
    case Ending::iterationLimit:
      return concat(solver, " used all of its ", counted(solve.iterations, "iteration"), '.');
    case Ending::breakdown:
      return concat(solver, " broke down or stalled, and restarting did not help.");
    case Ending::notFinite:
      return concat(solver, " met numbers that are not finite.");
    case Ending::stagnation:
      return concat(solver, " reports success, but the true residual stays at ",
                    rounded(hasOnlySmallRowsLeft(trial) ? solve.scaledResidual.value_or(0)
                                                        : solve.relativeResidual),
                    '.');
    case Ending::timeLimit:
      return concat(trial.settings.preconditioner.name, " was stopped at the time limit of ",
                    rounded(trial.settings.solver.timeLimit), " s, which --time-limit changes.");
    case Ending::skipped:
      return concat(trial.settings.preconditioner.name, " was skipped: ", solve.error, '.');
    case Ending::solverError:
      return concat(solver, " stopped with an error: ", solve.error);
    default:
      return concat("The set-up of ", trial.settings.preconditioner.name, " failed: ", solve.error);
  }
}

class Diagnoser {
 public:
  explicit Diagnoser(const Results& results)
      : results_(results),
        system_(results.system),
        trial_(results.trial),
        method_(trial_.settings.preconditioner) {}

  Diagnosis diagnose() {
    trial_.solve.converged() ? lookAtSuccess() : lookAtFailure();
    // What was seen to work makes guesses needless.
    if (auto seen = adviceFromComparison(results_); !seen.empty()) {
      advice_ = seen;
      if (lacksHintsOfEdges(results_) ||
          isMultilevelName(winnerOf(results_).settings.preconditioner.name))
        lookAtHints();
    }
    if (!trial_.solve.converged() && hasEmptyLines(system_))
      return {findings_, {"Check how A was assembled, or give those lines a diagonal."}, "", ""};
    if (advice_.empty()) return {findings_, {}, "", ""};
    const Advice& best = advice_.front();
    Diagnosis diagnosis{findings_, {}, commandFor(results_, best), '(' + best.reason + ')'};
    for (const Advice& advice : advice_) diagnosis.advice.push_back(advice.line());
    return diagnosis;
  }

 private:
  void lookAtSuccess() {
    lookAtGrid();
    const bool wasHard = trial_.solve.iterations >= manyIterations ||
                         (trial_.statistics && trial_.statistics->refinements > 0);
    if (wasHard && advice_.empty()) adviseMlrsai("it is mostly quicker where one level is so slow");
    lookAtHints();
  }

  void lookAtFailure() {
    found(endingInWords(trial_));
    if (hasOnlySmallRowsLeft(trial_)) found(smallRowsInWords(trial_));
    for (const std::string& finding : emptyLineFindings(system_)) found(finding);
    if (hasEmptyLines(system_)) return;
    if (contains(trial_.solve.error, "non-positive value for p^H*A*p")) {
      found("CG has met a direction in which A, or the preconditioner, is not definite.");
    }
    if (trial_.solve.ending == Ending::stagnation && toleranceMet(trial_) < nearRounding)
      return adviseTolerance();
    if (!lacksSymmetry() && trial_.solve.ending != Ending::timeLimit) lookAtGrid();
    if (advice_.empty()) adviseMlrsai("the one to try first, on any kind of system");
    lookAtHints();
    if (trial_.solve.ending == Ending::timeLimit)
      advise("--time-limit 0", "lets each method finish");
    if (trial_.solve.ending == Ending::timeLimit || trial_.wasSkipped()) return;
    if (lacksHintsOfEdges(results_) && !advice_.empty()) return;
    if (trial_.statistics) {
      lookAtSafeguards();
      lookAtColumns(*trial_.statistics);
    }
    lookAtDiagonal();
    lookAtSolver();
    if (hasOutlivedItsTrial()) adviseDirectSolver();
  }

  /// A short trial can pass a cycle that stalls later.
  bool hasOutlivedItsTrial() const {
    const auto& statistics = trial_.statistics;
    return statistics && isMultilevelName(method_.name) && !statistics->failedTrial &&
           statistics->structure.method != "direct" && trial_.solve.iterations >= manyIterations;
  }

  void adviseDirectSolver() {
    if (hasDirectSolver)
      advise(concat("--prec ", directName), "a direct solver, if its factors fit the memory");
  }

  void found(const std::string& text) { findings_.push_back(text); }
  void advise(const std::string& options, const std::string& reason) {
    advice_.push_back({options, reason});
  }

  void adviseTolerance() {
    advise(concat("--tolerance ", rounded(2 * toleranceMet(trial_))),
           "rounding errors may allow no less");
  }

  /// A comparison has tried it already.
  void adviseMlrsai(const std::string& reason) {
    if (results_.comparison.empty() && !isMultilevelName(method_.name))
      advice_.push_back(adviceToUseMlrsai(reason));
  }

  std::string setting(const std::string& key) const {
    const auto value = effectiveValue(method_.name, usedParameters(trial_), key);
    return value ? lowerCase(textOf(*value)) : "";
  }
  double number(const std::string& key) const {
    return numberIn(Teuchos::ParameterEntry(setting(key))).value_or(0);
  }
  std::string setOption(const std::string& key, const std::string& value) const {
    return concat("--set '", prefixedKey(method_.name, key), '=', value, '\'');
  }

  /// Of A or M, where the solver needs it.
  bool lacksSymmetry() const {
    return needsSymmetry(trial_.settings.solver) &&
           (!system_.symmetry.isSymmetric ||
            (trial_.statistics && !trial_.statistics->structure.symmetric));
  }

  void lookAtGrid() {
    if (!looksLikeAFineGrid(system_, trial_)) return;
    found(
        "Most of M is as accurate as was asked, yet the solve is slow. That is typical of a fine "
        "grid, across which one M carries information slowly.");
    adviseMlrsai("adds coarse levels, so that iterations do not grow with the grid");
  }

  void lookAtHints() {
    for (const Advice& advice : adviceOnHints(results_)) advice_.push_back(advice);
  }

  void lookAtSafeguards() {
    if (setting("scaling") == "none") {
      advise(setOption("scaling", "equilibrate"), "badly scaled matrices need it");
    }
  }

  void lookAtColumns(const Statistics& statistics) {
    const char* line = trial_.settings.solver.preconditionOnLeft ? "row" : "column";
    // A smoother is not meant to reach epsilon everywhere.
    if (statistics.n_c > 0 && statistics.levels.size() < 2) {
      std::vector<std::string> worst;
      for (const auto& column : statistics.worstColumns) {
        if (worst.size() == examplesShown) break;
        worst.push_back(concat(column.index + 1, " (", rounded(column.residual), ')'));
      }
      found(concat(statistics.n_c, " of ", counted(statistics.n, line),
                   " of M missed epsilon. The worst, with their residuals: ", joined(worst, ", "),
                   '.'));
    }
    if (statistics.failedTrial) {
      found(concat("M failed its trial solve in the set-up too, after ",
                   counted(statistics.refinements, "refinement"), '.'));
      adviseDirectSolver();
    }
    if (statistics.columnsAtLimit > 0) {
      found(concat(counted(statistics.columnsAtLimit, line), " of M reached the limit on size."));
      advise(setOption("max column entries", concat(2 * statistics.longestColumn)),
             "lets them grow");
    }
    const double lmax = std::max(5.0, 2 * number("lmax"));
    if (statistics.n_c > statistics.columnsAtLimit) {
      const std::string wider = number("c") > 0 ? concat(" --c ", 2 * number("c")) : "";
      advise(concat("--lmax ", lmax, wider), "more work on those that missed epsilon");
    }
    const double smallestUsefulEpsilon = 0.02;
    if (number("epsilon") > smallestUsefulEpsilon) {
      advise(concat("--epsilon ", rounded(number("epsilon") / 2), " --lmax ", lmax),
             "a more accurate M throughout");
    }
  }

  void lookAtDiagonal() {
    // The zeros of a saddle point show MLRSAI its constraints.
    const bool areOfUse = trial_.statistics && trial_.statistics->structure.constraintRows > 0;
    if (system_.zeroDiagonals == 0 || system_.rowsPermuted > 0 || areOfUse) return;
    found(concat("The diagonal of A has ", counted(system_.zeroDiagonals, "zero"), '.'));
    advise("--permute", "moves entries onto the diagonal");
  }

  void lookAtSolver() {
    const SolveResult& solve = trial_.solve;
    const SolverSettings& solver = trial_.settings.solver;
    if (solve.ending == Ending::setupFailed) return;
    const auto first = [&] { std::rotate(advice_.begin(), advice_.end() - 1, advice_.end()); };
    // Where CG suits and is merely slow, GMRES takes as many steps.
    const bool isSlowCG =
        needsSymmetry(solver) && !lacksSymmetry() && solve.ending == Ending::iterationLimit;
    if (!contains(upperCase(solver.name), "GMRES") && !isSlowCG) {
      advise("--solver GMRES", "steadier, for more memory");
      if (solve.ending == Ending::breakdown || solve.ending == Ending::solverError) first();
    }
    if (solve.ending == Ending::iterationLimit) {
      const std::int64_t more = std::max<std::int64_t>(1000, 5LL * solver.maxIterations);
      advise(concat("--max-iterations ", more), "the residual may yet fall");
      // Past the usual limit, a better M helps far more often than patience.
      const bool hasBetterM = advice_.front().options == adviceToUseMlrsai("").options;
      if (solver.maxIterations < SolverSettings().maxIterations && !hasBetterM) first();
    }
    if (lacksSymmetry()) {
      advise("--solver BiCGStab", concat(solver.name, " needs both A and M to be symmetric"));
      // For a definite A, the cure is a symmetric M.
      if (!system_.symmetry.looksDefinite || isMultilevelName(method_.name)) first();
    }
    const double wellOnItsWay = 1e-3;
    if (solve.ending != Ending::iterationLimit && toleranceMet(trial_) < wellOnItsWay) {
      adviseTolerance();
      first();
    }
  }

  const Results& results_;
  const SystemSummary& system_;
  const Trial& trial_;
  const PreconditionerSettings& method_;
  std::vector<std::string> findings_;
  std::vector<Advice> advice_;
};

}  // namespace

Diagnosis diagnose(const Results& results) { return Diagnoser(results).diagnose(); }

std::vector<std::string> emptyLineFindings(const SystemSummary& system) {
  std::vector<std::string> findings;
  for (const auto& [kind, lines] :
       {std::pair("empty row", system.emptyRows), std::pair("empty column", system.emptyColumns)}) {
    if (lines.count == 0) continue;
    std::vector<std::string> examples(lines.first.size());
    std::transform(lines.first.begin(), lines.first.end(), examples.begin(),
                   [](std::int64_t index) { return concat(index + 1); });
    if (lines.count > static_cast<std::int64_t>(examples.size())) examples.emplace_back("...");
    findings.push_back(concat("A is singular: it has ", counted(lines.count, kind), " (",
                              joined(examples, ", "), "). No setting can mend that."));
  }
  return findings;
}

std::vector<std::string> doubtsAbout(const SystemSummary& system, const Trial& trial) {
  constexpr double largeError = 1e-2;
  std::vector<std::string> doubts;
  if (trial.solve.converged() && hasOnlySmallRowsLeft(trial)) {
    doubts.push_back(smallRowsInWords(trial) + " Without --paper, the solve goes on.");
  }
  if (trial.error > largeError && trial.solve.ending != Ending::timeLimit)
    doubts.push_back(errorInWords(system, trial));
  return doubts;
}

std::string nameOf(Ending ending) {
  switch (ending) {
    case Ending::converged:
      return "converged";
    case Ending::iterationLimit:
      return "iteration limit";
    case Ending::breakdown:
      return "breakdown";
    case Ending::notFinite:
      return "not finite";
    case Ending::stagnation:
      return "stagnation";
    case Ending::solverError:
      return "solver error";
    case Ending::timeLimit:
      return "time limit";
    case Ending::skipped:
      return "skipped";
    default:
      return "set-up failed";
  }
}

}  // namespace Ifpack2RSAI::cli
