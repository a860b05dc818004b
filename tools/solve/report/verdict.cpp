#include "solve/report/verdict.hpp"

#include <algorithm>
#include <cmath>

#include "solve/driver/text.hpp"

namespace Ifpack2RSAI::cli {
namespace {

/// Beyond this, a lead rests on a difference that the timing cannot show.
constexpr double mostRightHandSides = 1e6;
/// Each method is timed once, so a smaller lead may be noise.
constexpr double clearLead = 1.1;

struct Cost {
  std::size_t row;
  std::string label;
  double setup;
  double solve;

  double of(double solves) const { return setup + solves * solve; }
};

std::vector<Cost> costsOfConverged(const Results& results) {
  std::vector<Cost> costs;
  for (std::size_t row = 0; row < results.comparison.size(); ++row) {
    const Trial& trial = results.comparison[row];
    if (!trial.solve.converged()) continue;
    costs.push_back({row, labelOf(trial, results.comparison), trial.setupSeconds,
                     trial.solve.seconds / static_cast<double>(results.system.rightHandSides)});
  }
  return costs;
}

const Cost& cheapest(const std::vector<Cost>& costs, double solves) {
  return *std::min_element(costs.begin(), costs.end(), [&](const Cost& a, const Cost& b) {
    return a.of(solves) < b.of(solves);
  });
}

std::string closeRivals(const std::vector<Cost>& costs) {
  const Cost& best = cheapest(costs, 1);
  std::vector<std::string> names;
  for (const Cost& cost : costs) {
    if (&cost != &best && cost.of(1) < clearLead * best.of(1)) names.push_back(cost.label);
  }
  if (names.empty()) return "";
  return concat(" For one, ", joined(names, " and "), names.size() == 1 ? " is" : " are",
                " within 10% of it.");
}

}  // namespace

std::string labelOf(const Trial& row, const std::vector<Trial>& rows) {
  const std::string& solver = row.settings.solver.name;
  return row.settings.preconditioner.name +
         (solver == rows.front().settings.solver.name ? "" : " with " + solver);
}

std::vector<Recommendation> recommend(const Results& results) {
  const std::vector<Cost> costs = costsOfConverged(results);
  std::vector<Recommendation> recommendations;
  for (double solves = 1; !costs.empty() && solves <= mostRightHandSides;) {
    const Cost& best = cheapest(costs, solves);
    if (recommendations.empty() || recommendations.back().row != best.row) {
      recommendations.push_back({results.comparison[best.row].settings.preconditioner.name,
                                 static_cast<std::int64_t>(solves), best.row});
    }
    double overtaken = 2 * mostRightHandSides;
    for (const Cost& rival : costs) {
      if (rival.solve >= best.solve) continue;
      overtaken = std::min(overtaken,
                           std::floor((rival.setup - best.setup) / (best.solve - rival.solve)) + 1);
    }
    solves = std::max(solves + 1, overtaken);
  }
  return recommendations;
}

const Trial& winnerOf(const Results& results) {
  const std::vector<Recommendation> list = recommend(results);
  return list.empty() || list.front().row == 0 ? results.trial
                                               : results.comparison[list.front().row];
}

std::string verdictOn(const Results& results) {
  if (results.comparison.empty()) return "";
  const std::vector<Recommendation> list = recommend(results);
  if (list.empty())
    return "No method converged, so none can be recommended for any number of right-hand sides.";
  const std::vector<Cost> costs = costsOfConverged(results);
  const auto label = [&](std::size_t i) {
    return labelOf(results.comparison[list[i].row], results.comparison);
  };
  std::string text = "Use " + label(0);
  if (list.size() == 1) {
    text += concat(" for any number of right-hand sides",
                   costs.size() == 1 ? ": no other method converged" : "");
  } else {
    const std::int64_t last = list[1].fromRightHandSides - 1;
    text += concat(" for ", last > 1 ? "up to " : "", counted(last, "right-hand side"));
  }
  for (std::size_t i = 1; i < list.size(); ++i) {
    text += concat(i + 1 == list.size() ? ", and " : ", ", label(i), " from ",
                   list[i].fromRightHandSides, " on");
  }
  return text + '.' + closeRivals(costs);
}

}  // namespace Ifpack2RSAI::cli
