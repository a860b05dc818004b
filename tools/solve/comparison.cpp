#include "solve/comparison.hpp"

#include <algorithm>
#include <cmath>

#include "solve/driver/text.hpp"
#include "solve/report/tables.hpp"
#include "solve/settings/our_names.hpp"

namespace Ifpack2RSAI::cli {
namespace {

Trial skipped(Trial trial, const std::string& reason) {
  trial.solve.ending = Ending::skipped;
  trial.solve.error = reason;
  trial.solve.relativeResidual = 1;
  return trial;
}

std::string asymmetryOf(const Settings& settings) {
  return concat(settings.solver.name, " needs a symmetric preconditioner");
}

}  // namespace

Comparison::Comparison(const Plan& plan, std::optional<double> timeLimit, LinearSystem& system,
                       Trials& trials, NoteBoard& notes)
    : plan_(plan),
      givenLimit_(timeLimit == 0 ? noTimeLimit : timeLimit),
      system_(system),
      trials_(trials),
      notes_(notes) {}

Trial Comparison::runChosen(bool insists) {
  // MLRSAI goes first, since it is the likeliest to give the others a short limit.
  for (const Settings& rival : plan_.rivals) {
    if (isMultilevelName(rival.preconditioner.name))
      ofMlrsai_ = withRowUnderCG(run(rival, {}, false));
  }
  return chosen_ = run(plan_.chosen, plan_.otherSolvers, insists);
}

std::vector<Trial> Comparison::finish() {
  Rows rows = withRowUnderCG(chosen_);
  for (const std::vector<Settings>* rivals : {&plan_.rivals, &plan_.rivalsUnderCG}) {
    for (const Settings& rival : *rivals) {
      const Rows more = isMultilevelName(rival.preconditioner.name)
                            ? ofMlrsai_
                            : withRowUnderCG(run(rival, {}, false));
      rows.insert(rows.end(), more.begin(), more.end());
    }
  }
  return rows;
}

double Comparison::timeLimit() const {
  constexpr double least = 5, timesTheQuickest = 10;
  // Until one has converged, a slow method may be the only one that does.
  constexpr double atFirst = 10, forEachEntry = 20e-6;
  if (givenLimit_) return *givenLimit_;
  if (quickest_ != noTimeLimit) return std::max(least, timesTheQuickest * quickest_);
  const SystemSummary system = system_.summary();
  return atFirst + forEachEntry * static_cast<double>(system.nnz * system.rightHandSides);
}

std::string Comparison::reasonToSkip(const Settings& settings) const {
  constexpr double mostMultiplyAdds = 2e10, multiplyAddsInASecond = 8e8;
  // On flow problems, pivoting around a zero diagonal multiplies the work by five to eight.
  constexpr double forPivoting = 8;
  const std::string& name = settings.preconditioner.name;
  if (needsSymmetry(settings.solver) && (methodNamed(name) || name == "ILUT"))
    return asymmetryOf(settings);
  if (name != directName) return "";
  // A factorisation cannot be stopped once it has begun, and on a large 3D grid it takes days.
  const double work =
      system_.workOfDirectSolver() * (system_.summary().zeroDiagonals > 0 ? forPivoting : 1);
  if (work <= std::min(mostMultiplyAdds, multiplyAddsInASecond * timeLimit())) return "";
  std::string reason = std::isinf(work)
                           ? "A is too large for it"
                           : concat("it would take about ", rounded(work), " multiply-adds");
  notes_.add(concat(directName, " is left out of the comparison: ", reason, ". --prec ", directName,
                    " runs it all the same."));
  return reason;
}

Trial Comparison::run(const Settings& settings, const OtherSolvers& others, bool insists) {
  if (const std::string reason = insists ? "" : reasonToSkip(settings); !reason.empty())
    return told(skipped({settings, 0, {}, {}, {}}, reason));
  const double limit = insists ? givenLimit_.value_or(noTimeLimit) : timeLimit();
  const Trial trial = trials_.setUp(settings, others, limit);
  if (!insists && needsSymmetry(trial.settings.solver) && trial.statistics &&
      !trial.statistics->structure.symmetric) {
    return told(skipped(trial, asymmetryOf(trial.settings)));
  }
  return told(trials_.solve(trial, limit));
}

Comparison::Rows Comparison::withRowUnderCG(const Trial& last) {
  const std::string& name = last.settings.preconditioner.name;
  if (!last.setupFailure.empty())
    notes_.add(concat("The set-up of ", name, " failed: ", last.setupFailure));
  if (!plan_.cg || last.wasSkipped() || needsSymmetry(last.settings.solver) || name == directName ||
      !system_.hasSymmetricPreconditioner()) {
    return {last};
  }
  Trial underCG = last;
  underCG.settings.solver = *plan_.cg;
  return {last, told(trials_.solve(underCG, timeLimit()))};
}

Trial Comparison::told(const Trial& trial) {
  if (trial.solve.converged()) quickest_ = std::min(quickest_, trial.totalSeconds());
  notes_.tell(concat("compared: ", outcomeLine(trial)));
  return trial;
}

}  // namespace Ifpack2RSAI::cli
