#include "solve/driver/text.hpp"
#include "solve/report/charts.hpp"
#include "solve/report/diagnosis.hpp"
#include "solve/report/reports.hpp"
#include "solve/report/tables.hpp"
#include "solve/report/verdict.hpp"
#include "solve/settings/key_routing.hpp"
#include "solve/settings/used_settings.hpp"

namespace Ifpack2RSAI::cli {
namespace {

const char* const head = R"(<!DOCTYPE html>
<html lang="en">
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'">
<style>
:root { color-scheme: light dark; --ink: #2b6cb0; --faint: #8884; --mark: #d9480f }
@media (prefers-color-scheme: dark) { :root { --ink: #74b3f5; --mark: #ff922b } }
body { font: 15px/1.45 system-ui, sans-serif; max-width: 70rem; margin: 2rem auto; padding: 0 1rem }
h1 { font-size: 1.5rem }
h2 { font-size: 1.1rem; margin: 1.8rem 0 .5rem }
h1, li, td:last-child { overflow-wrap: anywhere }
.wide { overflow-x: auto }
.wide td:nth-last-child(n+3) { white-space: nowrap }
.wide td:last-child { min-width: 7rem; overflow-wrap: break-word }
.wide th, .wide td { padding-right: .8rem; font-size: 14px }
.verdict { font-size: 1.15rem; font-weight: 600; border-left: 4px solid var(--ink); padding-left: .8rem }
.winner { font-weight: 600 }
table { border-collapse: collapse }
th, td { text-align: left; padding: .2rem 1.2rem .2rem 0; border-bottom: 1px solid var(--faint) }
pre { white-space: pre-wrap; overflow-wrap: anywhere; font-size: 13px }
.figures { display: grid; grid-template-columns: repeat(auto-fill, minmax(min(22rem, 100%), 1fr));
           gap: 0 2.5rem }
figure { margin: 0 }
figcaption { font-size: 13px; opacity: .75 }
svg { width: 100% }
text { font-size: 12px; fill: currentColor }
rect { fill: var(--ink) }
polyline { fill: none; stroke: var(--ink); stroke-width: 1.5; stroke-linejoin: round }
.method1 { --ink: #e8590c }
.method2 { --ink: #2f9e44 }
.method3 { --ink: #ae3ec9 }
.method4 { --ink: #c79a00 }
.method5 { --ink: #868e96 }
.method6 { --ink: #0c8599 }
.method7 { --ink: #e64980 }
.method8 { --ink: #74b816 }
.method9 { --ink: #8d5524 }
.again polyline, .again .key { stroke-dasharray: 4 2 }
.key { stroke: var(--ink); stroke-width: 3 }
.pattern { max-width: 24rem; border: 1px solid var(--faint); stroke: var(--ink);
           shape-rendering: crispEdges }
.grid { stroke: var(--faint) }
.mark { stroke: var(--mark); stroke-dasharray: 4 3 }
</style>
)";

/// Every string that we did not write ourselves goes through this.
std::string escaped(const std::string& text) {
  std::string html;
  for (const char c : text) {
    const bool isControl = static_cast<unsigned char>(c) < ' ' && c != '\n' && c != '\t';
    const bool isMarkup = contains("&<>\"'", std::string(1, c));
    html += isControl ? " " : isMarkup ? concat("&#", static_cast<int>(c), ';') : std::string(1, c);
  }
  return html;
}

std::string element(const std::string& tag, const std::string& text) {
  return concat('<', tag, '>', escaped(text), "</", tag, '>');
}

enum class Headings { inFirstRow, inFirstColumn };

/// Row `winner` stands out, unless it is 0.
std::string tableOf(const Table& table, Headings headings, std::size_t winner = 0) {
  std::string html = "<table>\n";
  for (std::size_t i = 0; i < table.size(); ++i) {
    html += i > 0 && i == winner ? "<tr class='winner'>" : "<tr>";
    for (std::size_t j = 0; j < table[i].size(); ++j) {
      const bool isHeading = (headings == Headings::inFirstRow ? i : j) == 0;
      html += element(isHeading ? "th" : "td", table[i][j]);
    }
    html += "</tr>\n";
  }
  return html + "</table>\n";
}

std::string trialsOf(const std::string& title, const std::vector<Trial>& trials, int solves,
                     std::size_t winner = 0) {
  if (trials.empty()) return "";
  return concat(element("h2", title), "<div class='wide'>",
                tableOf(trialTable(trials, solves), Headings::inFirstRow, winner), "</div>\n");
}

std::string listOf(const std::string& title, const std::vector<std::string>& items) {
  if (items.empty()) return "";
  std::string html = element("h2", title) + "<ul>\n";
  for (const std::string& item : items) html += element("li", item);
  return html + "</ul>\n";
}

std::string levelsOf(const Trial& trial) {
  if (!trial.statistics || trial.statistics->levels.empty()) return "";
  return concat(element("h2", "Levels"), "<div class='wide'>",
                tableOf(levelTable(*trial.statistics), Headings::inFirstRow), "</div>\n",
                listOf("Fallbacks", trial.statistics->fallbacks));
}

std::string figure(const std::string& title, const std::string& svg, const std::string& caption) {
  return concat("<figure>", element("h2", title), svg, element("figcaption", caption),
                "</figure>\n");
}

std::string patternFigure(const std::string& name, const Pattern& pattern, std::int64_t n,
                          std::int64_t entries) {
  if (pattern.size == 0) return "";
  const std::string cells =
      n == pattern.size
          ? ""
          : concat(" A cell is about ", counted((n + pattern.size / 2) / pattern.size, "row"),
                   " high, and the fuller, the stronger its colour.");
  return figure("Pattern of " + name, patternChart(pattern),
                concat(counted(entries, "nonzero"), '.', cells));
}

std::vector<std::pair<std::string, double>> phasesOf(const Results& results, const Trial& trial) {
  std::vector<std::pair<std::string, double>> phases = {{"Loading A", results.system.readSeconds}};
  if (const auto& statistics = trial.statistics) {
    const Statistics::Seconds& seconds = statistics->seconds;
    phases.insert(phases.end(), {{"Set-up: copying A", seconds.read},
                                 {"Set-up: scaling", seconds.scale},
                                 {"Set-up: fetching rows", seconds.import},
                                 {"Set-up: columns", seconds.columns},
                                 {"Set-up: assembling M", seconds.assemble}});
    if (seconds.coarsen > 0) phases.emplace_back("Set-up: coarsening", seconds.coarsen);
    if (seconds.trial > 0) phases.emplace_back("Set-up: trial solves", seconds.trial);
  } else {
    phases.emplace_back("Set-up", trial.setupSeconds);
  }
  phases.emplace_back("Solve", trial.solve.seconds);
  return phases;
}

std::string figuresOf(const Results& results, const Trial& trial) {
  const std::int64_t n = results.system.n;
  std::string html = patternFigure("A", results.patternOfA, n, results.system.nnz);
  if (trial.statistics && &trial == &results.trial)
    html += patternFigure(trial.statistics->structure.symmetric ? "G" : "M", results.patternOfM, n,
                          trial.statistics->nnzM);
  html += figure(
      "Convergence",
      convergenceChart(results.comparison.empty() ? std::vector<Trial>{trial} : results.comparison),
      "The relative residual, as the solver estimates it.");
  const bool hasColumns = trial.statistics && (trial.statistics->levels.empty() ||
                                               !trial.statistics->levels.front().isDirect);
  if (hasColumns) {
    const std::string& name = trial.settings.preconditioner.name;
    const Teuchos::ParameterList parameters = usedParameters(trial);
    const auto epsilon = isLeftToLevels(name, parameters, "epsilon")
                             ? std::nullopt
                             : numberIn(effectiveValue(name, parameters, "epsilon").value());
    html += figure("Column residuals", residualHistogram(*trial.statistics, epsilon),
                   concat(counted(trial.statistics->n_c, "column"),
                          trial.statistics->levels.size() > 1 ? " of the finest level" : "",
                          " missed epsilon."));
  }
  html += figure(
      "Where the time went", timeChart(phasesOf(results, trial)),
      concat("For ", trial.settings.preconditioner.name, ", each phase on its slowest rank."));
  return concat("<div class='figures'>\n", html, "</div>\n");
}

/// They are on the chosen method. Beside another winner, they matter only if the user chose it.
std::string findingsOn(const Results& results, const Trial& winner, const Diagnosis& diagnosis) {
  if (&winner == &results.trial) return listOf("What happened", diagnosis.findings);
  if (!results.insistsOnMethod) return "";
  const Settings& chosen = results.trial.settings;
  return listOf(
      concat("What happened to ", chosen.preconditioner.name, " with ", chosen.solver.name),
      diagnosis.findings);
}

std::string adviceOn(const Diagnosis& diagnosis) {
  const std::vector<std::string>& advice = diagnosis.advice;
  if (diagnosis.command.empty()) return listOf("What to try", advice);
  return element("h2", "What to try") + element("pre", diagnosis.command) +
         element("p", diagnosis.reason) +
         listOf("Other options that may help", {advice.begin() + 1, advice.end()});
}

}  // namespace

std::string htmlReport(const Results& results) {
  const std::string title = "rsai-solve: " + results.system.name;
  const Diagnosis diagnosis = diagnose(results);
  const std::string& comments = results.system.comments;
  const Trial& winner = winnerOf(results);
  const std::vector<Recommendation> best = recommend(results);
  const std::string verdict =
      results.comparison.empty() ? outcomeLine(winner) + '.' : verdictOn(results);
  return concat(
      head, element("title", title), '\n', element("h1", title), '\n', "<p class='verdict'>",
      escaped("Verdict: " + verdict), "</p>\n",
      tableOf(summaryTable(results.system, winner), Headings::inFirstColumn), levelsOf(winner),
      adviceOn(diagnosis),
      trialsOf("Comparison", results.comparison, 1, best.empty() ? 0 : best.front().row + 1),
      trialsOf(tuningTitle(results), results.tuning, results.tunedForSolves),
      findingsOn(results, winner, diagnosis), listOf("Notes", results.notes),
      figuresOf(results, winner),
      trimmed(comments).empty() ? ""
                                : element("h2", "The file's comments") + element("pre", comments),
      "\n</html>\n");
}

}  // namespace Ifpack2RSAI::cli
