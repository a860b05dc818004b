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

bool has(const std::vector<std::string>& list, const char* item) {
  return std::find(list.begin(), list.end(), item) != list.end();
}

std::vector<Advice> hintsFor(const SystemSummary& system, const Statistics::Structure& structure) {
  const HintSources& given = system.hints;
  const std::string& method = structure.method;
  if (has(structure.found, "edges")) {
    return {{concat("--gradient FILE", given.coordinatesFile.empty() ? " --coordinates FILE" : ""),
             "if these are edge elements: their discrete gradient, and its nodes"}};
  }
  const bool isTiedSolid = method == "ties" || method == "penalty";
  if (structure.constraintRows > 0 && !isTiedSolid) {
    if (!given.fieldsFile.empty() || method == "schur") return {};
    return {{"--fields FILE", "keeps the quantities apart on the coarse levels"}};
  }
  if (!given.coordinatesFile.empty()) return {};
  if (method == "edges")
    return {{"--coordinates FILE", "of the gradient's nodes, for the other auxiliary spaces"}};
  const bool isFromElements = isTiedSolid || (structure.symmetric && method != "graph" &&
                                              system.symmetry.hasPositiveCouplings);
  if (!isFromElements || !given.nullSpaceFile.empty()) return {};
  return {
      {"--coordinates FILE", structure.blockSize > 1 || isTiedSolid
                                 ? "gives the rigid-body modes of a solid or a shell"
                                 : "shows stretched cells, and the rigid-body modes of a solid"}};
}

}  // namespace

Advice adviceToUseMlrsai(const std::string& reason) {
  return {"--prec auto",
          concat("--prec MLRSAI with the solver that suits it: ", reason),
          {"--solver", "--max-iterations", "--paper", "--epsilon", "--c", "--lmax", "--permute",
           "--write-m", "--tune", "--right-hand-sides"}};
}

std::vector<Advice> adviceFromComparison(const Results& results) {
  const std::vector<Recommendation> list = recommend(results);
  if (list.empty() || list.front().row == 0) return {};
  const Settings& best = results.comparison[list.front().row].settings;
  const std::string& solver = best.solver.name;
  const bool isUsual =
      solver == SolverSettings().name && solver == results.trial.settings.solver.name;
  const std::string quote = contains(solver, " ") ? "'" : "";
  return {{concat("--prec ", best.preconditioner.name, best.addedOptions,
                  isUsual ? "" : concat(" --solver ", quote, solver, quote)),
           "the fastest of those that converged in the comparison",
           {"--compare", "--time-limit", "--report", "--write-m", "--tune", "--right-hand-sides"}}};
}

bool lacksHintsOfEdges(const Results& results) {
  const Trial* trial = trialOfMlrsai(results);
  return trial != nullptr && trial->statistics && has(trial->statistics->structure.found, "edges");
}

std::vector<Advice> adviceOnHints(const Results& results) {
  constexpr int slowIterations = 50;
  const Trial* trial = trialOfMlrsai(results);
  if (trial == nullptr || !trial->statistics || trial->solve.iterations < slowIterations) return {};
  std::vector<Advice> advice = hintsFor(results.system, trial->statistics->structure);
  if (trial == &results.trial) return advice;
  for (Advice& one : advice)
    one = {"--prec auto " + one.options, one.reason, adviceToUseMlrsai("").supersedes};
  return advice;
}

}  // namespace Ifpack2RSAI::cli
