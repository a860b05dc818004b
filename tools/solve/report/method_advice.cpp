#include "solve/report/method_advice.hpp"

#include <algorithm>

#include "Ifpack2RSAI_Parameters.hpp"
#include "solve/driver/text.hpp"
#include "solve/report/verdict.hpp"

namespace Ifpack2RSAI::cli {
namespace {

const Trial* trialOfMlrsai(const Results& results) {
  const auto isOfMlrsai = [](const Trial& trial) {
    return isMultilevelName(trial.settings.preconditioner.name);
  };
  if (isOfMlrsai(results.trial)) return &results.trial;
  const auto row = std::find_if(results.comparison.begin(), results.comparison.end(), isOfMlrsai);
  return row == results.comparison.end() ? nullptr : &*row;
}

}  // namespace

std::string advised(const std::string& options, const std::string& reason) {
  return concat(options, "  (", reason, ')');
}

std::vector<std::string> adviceFromComparison(const Results& results) {
  const std::vector<Recommendation> list = recommend(results);
  if (list.empty() || list.front().row == 0) return {};
  const Settings& best = results.comparison[list.front().row].settings;
  const std::string& solver = best.solver.name;
  const bool isUsual =
      solver == SolverSettings().name && solver == results.trial.settings.solver.name;
  const std::string quote = contains(solver, " ") ? "'" : "";
  return {advised(concat("--prec ", best.preconditioner.name, best.addedOptions,
                         isUsual ? "" : concat(" --solver ", quote, solver, quote)),
                  "the fastest of those that converged in the comparison")};
}

std::vector<std::string> adviceOnHints(const Results& results) {
  constexpr int slowIterations = 50;
  const Trial* trial = trialOfMlrsai(results);
  if (trial == nullptr || !trial->statistics || trial->solve.iterations < slowIterations) return {};
  const SystemSummary& system = results.system;
  const Statistics::Structure& structure = trial->statistics->structure;
  const HintSources& given = system.hints;
  std::vector<std::string> advice;
  const auto isFound = [&](const char* what) {
    return std::count(structure.found.begin(), structure.found.end(), what) > 0;
  };
  if (isFound("edges")) {
    return {advised("--gradient FILE --coordinates FILE",
                    "if these are edge elements: their discrete gradient, and its nodes")};
  }
  if (structure.method == "edges" && given.coordinatesFile.empty())
    return {
        advised("--coordinates FILE", "of the gradient's nodes, for the other auxiliary spaces")};
  const bool hasConstraints = structure.constraintRows > 0 || system.zeroDiagonals > 0;
  if (hasConstraints && given.fieldsFile.empty()) {
    advice.push_back(advised("--fields FILE", "keeps the quantities apart on the coarse levels"));
  }
  if (!hasConstraints && given.blockSize == 0 && structure.blockSize == 1 &&
      !trial->solve.converged()) {
    advice.push_back(advised("--block-size N", "if each node has N unknowns"));
  }
  if (system.symmetry.looksDefinite && given.coordinatesFile.empty() &&
      given.nullSpaceFile.empty()) {
    advice.push_back(advised("--coordinates FILE", structure.blockSize > 1
                                                       ? "gives the rigid-body modes of elasticity"
                                                       : "shows which cells are stretched"));
  }
  return advice;
}

}  // namespace Ifpack2RSAI::cli
