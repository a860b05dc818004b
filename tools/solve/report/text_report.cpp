#include <algorithm>

#include "solve/driver/text.hpp"
#include "solve/report/diagnosis.hpp"
#include "solve/report/reports.hpp"
#include "solve/report/tables.hpp"
#include "solve/report/verdict.hpp"

namespace Ifpack2RSAI::cli {
namespace {

std::string aligned(const Table& table) {
  std::vector<std::size_t> widths(table.front().size());
  for (const auto& row : table) {
    for (std::size_t j = 0; j < row.size(); ++j) widths[j] = std::max(widths[j], row[j].size());
  }
  std::string text;
  for (const auto& row : table) {
    std::string line;
    for (std::size_t j = 0; j < row.size(); ++j) {
      line += row[j] + std::string(widths[j] - row[j].size() + 2, ' ');
    }
    text += trimmed(line) + '\n';
  }
  return text;
}

std::string listed(const std::string& title, const std::vector<std::string>& items) {
  return items.empty() ? "" : concat('\n', title, ":\n  ", joined(items, "\n  "), '\n');
}

std::string adviceOf(const Diagnosis& diagnosis) {
  const std::vector<std::string>& advice = diagnosis.advice;
  if (diagnosis.command.empty()) return listed("What to try", advice);
  return listed("What to try", {diagnosis.command, "  " + diagnosis.reason}) +
         listed("Other options that may help", {advice.begin() + 1, advice.end()});
}

}  // namespace

std::string textReport(const Results& results) {
  const Trial& shown = results.insistsOnMethod ? results.trial : winnerOf(results);
  std::string text = aligned(summaryTable(results.system, shown));
  if (const auto& statistics = shown.statistics; statistics && !statistics->levels.empty()) {
    text += '\n' + aligned(levelTable(*statistics)) + listed("Fallbacks", statistics->fallbacks);
  }
  if (!results.tuning.empty()) {
    text += concat('\n', tuningTitle(results), ":\n",
                   aligned(trialTable(results.tuning, results.tunedForSolves)));
  }
  if (!results.comparison.empty()) text += '\n' + aligned(trialTable(results.comparison, 1));
  const Diagnosis diagnosis = diagnose(results);
  return text + listed("What happened", &shown == &results.trial ? diagnosis.findings : Notes()) +
         adviceOf(diagnosis) +
         (results.comparison.empty() ? "" : concat("\nVerdict: ", verdictOn(results), '\n'));
}

}  // namespace Ifpack2RSAI::cli
