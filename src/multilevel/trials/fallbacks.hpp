#pragma once

// Which of the levels are worth keeping. All functions are collective.

#include <map>

#include "multilevel/trials/cycle_trial.hpp"

namespace Ifpack2RSAI {

struct Verdict {
  TrialResult result;
  Costs costs;
};

/// Runs `test` on a CycleTrial, and counts what that costs.
template <class Crs, class Test>
Verdict tried(const Stages<Crs>& stages, std::size_t l, const Test& test) {
  Verdict verdict;
  Phase phase("Ifpack2RSAI: trial solves", verdict.costs.seconds.trial);
  CycleTrial<Crs> trial(stages, l);
  verdict.result = test(trial);
  verdict.costs.trialIterations = l == 0 ? verdict.result.iterations : 0;
  phase.end();
  return verdict;
}

/// How closely a cycle is looked at.
struct Judge {
  bool isDominant;  ///< Then it is enough that the cycle contracts.
  bool isInDoubt;   ///< A few eigenvalues near zero do not show at first, but stall a solve.
};

/// Whether the cycle from level l does its work. Krylov methods bear a few modes that it magnifies,
/// so a cycle that does not contract gets a trial solve.
template <class Crs>
Verdict cycleHelps(const Stages<Crs>& stages, std::size_t l, const Judge& judge) {
  return tried(stages, l, [&](CycleTrial<Crs>& trial) {
    TrialGoal goal{conclusiveResidual(trial.rows()), trials::mostIterations, trials::raceLength,
                   trials::residualAfterRace, trials::convincingRate};
    if (judge.isDominant) {
      const double contraction = trial.contraction();
      if (!(contraction < trials::hopelessGrowth) || (contraction < 1 && !judge.isInDoubt))
        return TrialResult{contraction < 1};
      goal = {goal.tolerance, trials::mostIterations, trials::costOfCycle * trials::raceLength,
              trials::residualAfterRace};
    }
    return trial.solveEvenIfSingular(goal);
  });
}

/// Whether a smoother is so quick by itself that levels would not pay. They help a dominant matrix
/// more often, so there it gets fewer iterations.
template <class Crs>
Verdict smootherAloneSuffices(const Stage<Crs>& stage, bool isDominant) {
  using namespace trials;
  return tried<Crs>({stage}, 0, [&](CycleTrial<Crs>& trial) {
    const double goal = conclusiveResidual(trial.rows());
    return trial.solve(isDominant ? TrialGoal{goal, raceLength}
                                  : TrialGoal{goal, costOfCycle * raceLength, raceLength,
                                              std::sqrt(std::sqrt(goal))});
  });
}

inline std::string fallback(const std::string& what, const std::string& why) {
  return what + ": " + why + ".";
}

template <class Crs>
struct WorkingLevels {
  Stages<Crs> stages;
  std::vector<std::string> fallbacks;
  Costs costs;
};

/// While the levels do not help, the lowest that is at fault gets the `plain` parts, or if it had
/// them, becomes the last.
template <class Crs>
WorkingLevels<Crs> workingLevelsOf(Stages<Crs> stages, const Parts<Crs>& plain,
                                   const Judge& judge) {
  Costs costs;
  const auto helps = [&](std::size_t l) {
    const Verdict verdict = cycleHelps(stages, l, judge);
    costs += verdict.costs;
    return verdict.result.passed;
  };
  std::multimap<std::size_t, std::string> reasons;  // By level: they go when their level does.
  for (std::size_t plainFrom = stages.size(); stages.size() > 1 && !helps(0);) {
    std::size_t l = stages.size() - 2;
    while (l > 0 && helps(l)) --l;
    const std::string level = "level " + std::to_string(l);
    const std::string why = "the cycle from " + level + " did not converge";
    reasons.erase(reasons.upper_bound(l), reasons.end());
    stages.resize(l + 1);
    if (l >= plainFrom) {
      reasons.emplace(l, fallback(l == 0 ? "One level" : std::to_string(l + 1) + " levels", why));
      stages.back().transfers.reset();
      continue;
    }
    reasons.emplace(l, fallback("Plain interpolation from " + level + " down", why));
    plainFrom = l;
    const Stage<Crs> stage = stages.back();
    stages.pop_back();
    const Numbering unknowns(
        std::make_shared<TpetraOwnership<typename Crs::map_type>>(stage.A->getRowMap()));
    DistributedRows<ScalarOf<Crs>> rows = detached(*stage.A).attachedTo(unknowns);
    rows.rows = sorted(rows.rows, rows.columns.indices());
    const Hierarchy<Crs> rebuilt = buildLevels<Crs>(
        stages, {stage.A, squareMatrixOf(rows), stage.unknowns}, plain, stage.inverse);
    stages = rebuilt.stages;
    costs += rebuilt.costs;
  }
  WorkingLevels<Crs> result{stages, {}, costs};
  for (const auto& reason : reasons) result.fallbacks.push_back(reason.second);
  return result;
}

}  // namespace Ifpack2RSAI
