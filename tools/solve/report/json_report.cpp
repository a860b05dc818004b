#include <nlohmann/json.hpp>

#include "solve/driver/stored_entries.hpp"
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

Json toJson(const Statistics::EmptyLines& lines) {
  return {{"count", lines.count}, {"first", lines.first}};
}

Json toJson(const Statistics::PerRank& count) {
  return {{"max", count.max}, {"total", count.total}};
}

Json toJson(const std::vector<Statistics::Level>& levels) {
  Json array = Json::array();
  for (const Statistics::Level& level : levels) {
    array.push_back({{"rows", level.rows},
                     {"nnz_a", level.nnzA},
                     {"nnz_m", level.nnzM},
                     {"nnz_p", level.nnzP},
                     {"nnz_r", level.nnzR},
                     {"ranks", level.ranks},
                     {"is_direct", level.isDirect},
                     {"entries_read", level.entriesRead}});
  }
  return array;
}

Json toJson(const Statistics::UsedSettings& used) {
  return {{"epsilon", used.epsilon}, {"c", used.c}, {"lmax", used.lmax}};
}

Json toJson(const Statistics::Structure& structure) {
  return {{"method", structure.method},
          {"symmetric", structure.symmetric},
          {"block_size", structure.blockSize},
          {"near_null_vectors", structure.nearNullVectors},
          {"constraint_rows", structure.constraintRows},
          {"given", structure.given},
          {"found", structure.found},
          {"unused", structure.unused}};
}

Json toJson(const Statistics& s) {
  Json worst = Json::array();
  for (const auto& column : s.worstColumns) {
    worst.push_back({{"index", column.index}, {"residual", column.residual}});
  }
  return {{"n", s.n},
          {"nnz_a", s.nnzA},
          {"nnz_m", s.nnzM},
          {"spar", s.spar},
          {"n_c", s.n_c},
          {"frobenius_residual", s.frobeniusResidual},
          {"loops", s.loops},
          {"max_loops", s.maxLoops},
          {"longest_column", s.longestColumn},
          {"columns_at_limit", s.columnsAtLimit},
          {"qr_fallbacks", s.qrFallbacks},
          {"host_columns", s.hostColumns},
          {"rescued_columns", s.rescuedColumns},
          {"trial_iterations", s.trialIterations},
          {"refinements", s.refinements},
          {"failed_trial", s.failedTrial},
          {"worst_columns", worst},
          {"residual_histogram", s.residualHistogram},
          {"empty_rows", toJson(s.emptyRows)},
          {"empty_columns", toJson(s.emptyColumns)},
          {"scaling_sweeps", s.scalingSweeps},
          {"dense_rows", s.denseRows},
          {"dense_columns", s.denseColumns},
          {"split_lines", s.splitLines},
          {"import_rounds", s.importRounds},
          {"plans_built", s.plansBuilt},
          {"bytes_fetched", toJson(s.bytesFetched)},
          {"bytes_held", toJson(s.bytesHeld)},
          {"work", toJson(s.work)},
          {"imbalance", s.imbalance},
          {"seconds",
           {{"read", s.seconds.read},
            {"scale", s.seconds.scale},
            {"import", s.seconds.import},
            {"columns", s.seconds.columns},
            {"assemble", s.seconds.assemble},
            {"trial", s.seconds.trial},
            {"coarsen", s.seconds.coarsen}}},
          {"product_work", toJson(s.productWork)},
          {"set_up_work", toJson(s.setUpWork)},
          {"cycle",
           {{"work", toJson(s.cycle.work)},
            {"messages", toJson(s.cycle.messages)},
            {"values", toJson(s.cycle.values)}}},
          {"budget", {{"allowed", s.budget.allowed}, {"spent", s.budget.spent}}},
          {"used", toJson(s.used)},
          {"structure", toJson(s.structure)},
          {"levels", toJson(s.levels)},
          {"fallbacks", s.fallbacks},
          {"suspect_keys", s.suspectKeys}};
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
