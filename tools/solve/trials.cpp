#include "solve/trials.hpp"

#include "core/deadline.hpp"
#include "solve/driver/text.hpp"

namespace Ifpack2RSAI::cli {
namespace {

SolverSettings solverThatSuits(const Trial& trial, const OtherSolvers& others) {
  const SolverSettings& usual = trial.settings.solver;
  if (!trial.statistics) return usual;
  const Statistics::Structure& structure = trial.statistics->structure;
  if (structure.symmetric) return others.cg.value_or(usual);
  // BiCGStab is mostly quicker and needs less memory, but may wander where A is indefinite.
  const bool isIndefinite = structure.constraintRows > 0 || structure.method == "waves";
  return isIndefinite ? others.gmres.value_or(usual) : usual;
}

}  // namespace

Trial Trials::setUp(const Settings& settings, const OtherSolvers& others, double timeLimit) {
  notes_.show();
  const Deadline deadline(timeLimit);
  Trial trial = system_.setUp(settings);
  trial.settings.solver = solverThatSuits(trial, others);
  return trial;
}

Trial Trials::solve(const Trial& afterSetUp, double timeLimit) {
  if (afterSetUp.setupFailure.empty()) warnOfAsymmetry(afterSetUp.settings);
  notes_.show();
  Trial trial = afterSetUp;
  trial.settings.solver.timeLimit = timeLimit - trial.setupSeconds;
  trial = system_.solve(trial, watch_);
  trial.settings.solver.timeLimit = timeLimit;
  if (trial.setupFailure == Deadline::message) {
    trial.solve.ending = Ending::timeLimit;
    trial.setupFailure = trial.solve.error = "";
  }
  return trial;
}

void Trials::warnOfAsymmetry(const Settings& settings) {
  if (!needsSymmetry(settings.solver)) return;
  const std::string& solver = settings.solver.name;
  if (!summary_.symmetry.isSymmetric) {
    notes_.add(concat(solver,
                      " needs a symmetric matrix, but A is not symmetric, so it may stall. ",
                      "--solver BiCGStab takes any."));
  }
  if (system_.hasSymmetricPreconditioner()) return;
  const std::string& name = settings.preconditioner.name;
  const bool mlrsaiWouldBe = summary_.symmetry.looksDefinite && name != "MLRSAI";
  notes_.add(concat(solver, " needs a symmetric preconditioner, but ", name,
                    " is not symmetric here, so it may stall. ",
                    mlrsaiWouldBe ? "--prec MLRSAI is symmetric where A is definite."
                                  : "--solver BiCGStab takes any."));
}

}  // namespace Ifpack2RSAI::cli
