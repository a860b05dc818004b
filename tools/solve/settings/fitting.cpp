#include "solve/settings/fitting.hpp"

#include <stdexcept>

#include "solve/driver/text.hpp"
#include "solve/hints/keys.hpp"
#include "solve/settings/our_names.hpp"

namespace Ifpack2RSAI::cli {
namespace {

SolverSettings fitted(const SystemSummary& system, SolverSettings solver, Notes& notes) {
  if (system.isComplex && upperCase(solver.name) == "BICGSTAB") {
    solver.name = "GMRES";
    notes.emplace_back(
        "Using GMRES: for complex systems, BiCGStab in Belos 13.2 conjugates the wrong vector.");
  }
  // CG works as well where A and its preconditioner are both negative, but Belos would stop it.
  const char* const assertion = "Assert Positive Definiteness";
  if (system.symmetry.isNegative && !solver.parameters.isParameter(assertion) &&
      validSolverParameters(solver.name).isParameter(assertion)) {
    solver.parameters.set(assertion, false);
  }
  return solver;
}

Settings fitted(const SystemSummary& system, Settings settings, Notes& notes) {
  settings.solver = fitted(system, settings.solver, notes);
  if (system.hints.blockSize > 0 && takesHints(settings.preconditioner.name)) {
    settings.preconditioner.parameters.set(blockSizeKey, system.hints.blockSize);
  }
  return settings;
}

bool canRun(const SystemSummary& system, const Settings& settings) {
  return !system.isComplex || settings.preconditioner.name != mueLuName;
}

std::vector<Settings> fitted(const SystemSummary& system, const std::vector<Settings>& methods,
                             Notes& notes) {
  std::vector<Settings> all;
  for (const Settings& settings : methods) {
    if (canRun(system, settings)) all.push_back(fitted(system, settings, notes));
  }
  return all;
}

}  // namespace

Plan fittedTo(const SystemSummary& system, const Plan& plan, Notes& notes) {
  if (!canRun(system, plan.chosen)) {
    throw std::invalid_argument("--prec MueLu takes only real matrices, and this one is complex.");
  }
  Plan result;
  // With --prec auto, a complex system may yet get CG, so a note on GMRES would come too soon.
  Notes unsaid;
  result.chosen = fitted(system, plan.chosen, plan.otherSolvers.cg ? unsaid : notes);
  result.isPreconditionerNamed = plan.isPreconditionerNamed;
  result.otherSolvers = plan.otherSolvers;
  if (auto& cg = result.otherSolvers.cg) cg = fitted(system, *cg, notes);
  result.hints = system.hints;
  result.rivals = fitted(system, plan.rivals, notes);
  if (!system.symmetry.looksDefinite) return result;
  if (plan.cg) result.cg = fitted(system, *plan.cg, notes);
  result.rivalsUnderCG = fitted(system, plan.rivalsUnderCG, notes);
  result.tunedUnderCG = fitted(system, plan.tunedUnderCG, notes);
  return result;
}

}  // namespace Ifpack2RSAI::cli
