#include "solve/report/tables.hpp"

#include <iomanip>

#include "preconditioner/stored_entries.hpp"
#include "solve/driver/text.hpp"
#include "solve/report/diagnosis.hpp"
#include "solve/settings/used_settings.hpp"

namespace Ifpack2RSAI::cli {
namespace {

std::string methodOf(const Trial& trial) {
  const PreconditionerSettings& method = trial.settings.preconditioner;
  const std::string parameters = describeParameters(trial);
  return parameters.empty() ? method.name : concat(method.name, " (", parameters, ')');
}

std::string resultOf(const SolveResult& solve) {
  if (solve.ending == Ending::skipped) return "skipped: " + solve.error;
  return nameOf(solve.ending) +
         (solve.converged() ? "" : ", residual " + rounded(solve.relativeResidual));
}

std::string secondsOf(double seconds) {
  return concat(std::fixed, std::setprecision(seconds < 0.1 ? 4 : 2), seconds, " s");
}

std::string matrixLine(const SystemSummary& system) {
  return concat(counted(system.n, "row"), ", ", system.nnz, system.isComplex ? " complex" : "",
                " nonzeros, 1-norm ", rounded(system.norm1),
                system.rowsPermuted > 0 ? concat(", ", system.rowsPermuted, " rows permuted") : "");
}

std::string inverseLine(const Statistics& statistics) {
  if (statistics.levels.size() > 1) {
    return concat(statistics.levels.size(), " levels, which store ", std::fixed,
                  std::setprecision(2), storageOf(statistics), " times the entries of A");
  }
  if (!statistics.levels.empty() && statistics.levels.front().isDirect) {
    return concat("a direct solve, which stores ", std::fixed, std::setprecision(2),
                  storageOf(statistics), " times the entries of A");
  }
  return concat("spar ", std::fixed, std::setprecision(2), statistics.spar, ", n_c ",
                statistics.n_c, " (columns that missed epsilon)",
                statistics.splitLines > 0
                    ? concat(", ", counted(statistics.splitLines, "dense line"), " split off")
                    : "");
}

std::string structureLine(const Statistics::Structure& structure) {
  const auto listed = [](const char* title, const std::vector<std::string>& items) {
    return items.empty() ? "" : concat("; ", title, ": ", joined(items, ", "));
  };
  return concat(structure.method.empty() ? "" : concat("method ", structure.method, ", "),
                structure.symmetric ? "symmetric" : "nonsymmetric", " preconditioner, block size ",
                structure.blockSize, ", ", counted(structure.nearNullVectors, "near-null vector"),
                ", ", counted(structure.constraintRows, "constraint row"),
                listed("given", structure.given), listed("found", structure.found),
                listed("of no use", structure.unused));
}

std::string solveLine(const Trial& trial) {
  const SolveResult& solve = trial.solve;
  return concat(secondsOf(solve.seconds), ", ", counted(solve.iterations, "iteration"), " of ",
                trial.settings.solver.name,
                solve.restarts > 0 ? concat(", ", counted(solve.restarts, "restart")) : "");
}

std::string resultLine(const Trial& trial) {
  const SolveResult& solve = trial.solve;
  return concat(solve.converged() ? "converged" : "did not converge", ", relative residual ",
                rounded(solve.relativeResidual),
                solve.scaledResidual
                    ? concat(" (", rounded(*solve.scaledResidual), " with rows scaled)")
                    : "",
                trial.error ? ", error of x " + rounded(*trial.error) : "");
}

}  // namespace

std::string outcomeLine(const Trial& trial) {
  const std::string pair =
      concat(trial.settings.preconditioner.name, " with ", trial.settings.solver.name, ": ");
  if (trial.wasSkipped()) return pair + resultOf(trial.solve);
  return concat(pair, resultOf(trial.solve), ", after ",
                counted(trial.solve.iterations, "iteration"), " and ",
                secondsOf(trial.totalSeconds()));
}

Table summaryTable(const SystemSummary& system, const Trial& trial) {
  const std::string several =
      system.rightHandSides > 1 ? concat(" (", system.rightHandSides, ", the worst is shown)") : "";
  Table table = {{"Matrix", system.name},
                 {"Size", matrixLine(system)},
                 {"Right-hand side", system.rhsSource + several},
                 {"Running on",
                  concat(counted(system.ranks, "rank"), " x ", counted(system.threads, "thread"))},
                 {"Preconditioner", methodOf(trial)},
                 {"Set-up", secondsOf(trial.setupSeconds) +
                                (trial.statistics ? ", " + inverseLine(*trial.statistics) : "")}};
  // One M alone asks nothing of A's structure.
  if (trial.statistics &&
      (!trial.statistics->levels.empty() || trial.statistics->structure.symmetric)) {
    table.push_back({"Structure", structureLine(trial.statistics->structure)});
  }
  table.push_back({"Solve", solveLine(trial)});
  table.push_back({"Result", resultLine(trial)});
  return table;
}

Table levelTable(const Statistics& statistics) {
  Table table = {{"Level", "Rows", "Ranks", "nnz(A)", "nnz(P)", "nnz(R)", "nnz(M)"}};
  for (const Statistics::Level& level : statistics.levels) {
    table.push_back({concat(table.size() - 1), concat(level.rows), concat(level.ranks),
                     concat(level.nnzA), concat(level.nnzP), concat(level.nnzR),
                     concat(level.nnzM, level.isDirect ? ", solved directly" : "")});
  }
  return table;
}

Table trialTable(const std::vector<Trial>& trials, int solves) {
  Table table = {{"Method", "Solver", "spar", "n_c", "Set-up", "Solve", "Total", "Iterations",
                  "Result", "Settings"}};
  for (const Trial& trial : trials) {
    const auto& statistics = trial.statistics;
    if (trial.wasSkipped()) {
      table.push_back({trial.settings.preconditioner.name, trial.settings.solver.name, "-", "-",
                       "-", "-", "-", "-", nameOf(Ending::skipped), trial.solve.error});
      continue;
    }
    table.push_back(
        {trial.settings.preconditioner.name, trial.settings.solver.name,
         statistics ? concat(std::fixed, std::setprecision(2), storageOf(*statistics)) : "-",
         statistics ? concat(statistics->n_c) : "-", secondsOf(trial.setupSeconds),
         secondsOf(trial.solve.seconds), secondsOf(trial.totalSeconds(solves)),
         concat(trial.solve.iterations), resultOf(trial.solve), describeParameters(trial)});
  }
  return table;
}

std::string tuningTitle(const Results& results) {
  return concat("Settings tried, for one set-up and ", counted(results.tunedForSolves, "solve"));
}

}  // namespace Ifpack2RSAI::cli
