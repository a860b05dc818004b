#include <nlohmann/json.hpp>

#include "preconditioner/statistics_fields.hpp"
#include "preconditioner/stored_entries.hpp"
#include "solve/report/diagnosis.hpp"
#include "solve/report/reports.hpp"
#include "solve/report/verdict.hpp"
#include "solve/settings/parameter_values.hpp"

namespace Ifpack2RSAI::cli {
namespace {

// It writes numbers that are not finite as null.
using Json = nlohmann::ordered_json;

Json toJson(const Teuchos::ParameterList& list) {
  Json object = Json::object();
  for (const auto& item : list) {
    const Teuchos::ParameterEntry& value = item.second;
    Json& field = object[item.first];
    if (value.isList()) {
      field = toJson(list.sublist(item.first));
    } else if (value.isType<int>()) {
      field = Teuchos::getValue<int>(value);
    } else if (value.isType<double>()) {
      field = Teuchos::getValue<double>(value);
    } else if (value.isType<bool>()) {
      field = Teuchos::getValue<bool>(value);
    } else {
      field = textOf(value);
    }
  }
  return object;
}

/// The statistics, or any part of them.
template <class Part>
Json toJson(const Part& part) {
  if constexpr (isPlainValue<Part>) {
    return part;
  } else if constexpr (isListOfValues<Part>) {
    Json array = Json::array();
    for (const auto& item : part) array.push_back(toJson(item));
    return array;
  } else {
    Json object = Json::object();
    forEachField(part, [&](const char* name, const auto& value) { object[name] = toJson(value); });
    return object;
  }
}

Json toJson(const Trial& trial) {
  const auto& statistics = trial.statistics;
  const bool hasLevels = statistics && !statistics->levels.empty();
  const SolverSettings& solver = trial.settings.solver;
  return {
      {"method", trial.settings.preconditioner.name},
      {"spar", statistics ? Json(statistics->spar) : Json()},
      {"n_c", statistics ? Json(statistics->n_c) : Json()},
      {"storage", statistics ? Json(storageOf(*statistics)) : Json()},
      {"levels", hasLevels ? toJson(statistics->levels) : Json()},
      {"fallbacks", hasLevels ? Json(statistics->fallbacks) : Json()},
      {"structure", statistics ? toJson(statistics->structure) : Json()},
      {"used", statistics ? toJson(statistics->used) : Json()},
      {"setup_seconds", trial.setupSeconds},
      {"solve_seconds", trial.solve.seconds},
      {"iterations", trial.solve.iterations},
      {"converged", trial.solve.converged()},
      {"relative_residual", trial.solve.relativeResidual},
      {"scaled_residual", trial.solve.scaledResidual ? Json(*trial.solve.scaledResidual) : Json()},
      {"error", trial.error ? Json(*trial.error) : Json()},
      {"ending", nameOf(trial.solve.ending)},
      {"skipped", trial.wasSkipped() ? Json(trial.solve.error) : Json()},
      {"restarts", trial.solve.restarts},
      {"parameters", toJson(trial.settings.preconditioner.parameters)},
      {"solver", solver.name},
      {"solver_parameters", toJson(solver.parameters)},
      {"tolerance", solver.tolerance},
      {"max_iterations", solver.maxIterations}};
}

Json toJson(const std::vector<Trial>& trials) {
  Json array = Json::array();
  for (const Trial& trial : trials) array.push_back(toJson(trial));
  return array;
}

}  // namespace

std::string jsonReport(const Results& results) {
  const SystemSummary& system = results.system;
  Json report = {{"matrix", system.name},
                 {"n", system.n},
                 {"nnz", system.nnz},
                 {"norm1", system.norm1},
                 {"complex", system.isComplex},
                 {"right_hand_sides", system.rightHandSides},
                 {"zero_diagonals", system.zeroDiagonals},
                 {"empty_rows", toJson(system.emptyRows)},
                 {"empty_columns", toJson(system.emptyColumns)},
                 {"rows_permuted", system.rowsPermuted},
                 {"ranks", system.ranks},
                 {"threads", system.threads},
                 {"read_seconds", system.readSeconds}};
  report.update(toJson(results.trial));
  report["statistics"] = results.trial.statistics ? toJson(*results.trial.statistics) : Json();
  const Diagnosis diagnosis = diagnose(results);
  report["notes"] = results.notes;
  report["findings"] = diagnosis.findings;
  report["advice"] = diagnosis.advice;
  report["command"] = diagnosis.command.empty() ? Json() : Json(diagnosis.command);
  if (!results.comparison.empty()) {
    report["comparison"] = toJson(results.comparison);
    report["verdict"] = verdictOn(results);
    Json& recommendations = report["recommendations"] = Json::array();
    for (const auto& [method, from, row] : recommend(results)) {
      recommendations.push_back({{"method", method}, {"from_right_hand_sides", from}});
      const std::string& solver = results.comparison[row].settings.solver.name;
      if (solver != results.trial.settings.solver.name) recommendations.back()["solver"] = solver;
    }
  }
  if (!results.tuning.empty()) report["tuning"] = toJson(results.tuning);
  // A file's name need not be valid UTF-8.
  return report.dump(-1, ' ', true, Json::error_handler_t::replace) + '\n';
}

}  // namespace Ifpack2RSAI::cli
