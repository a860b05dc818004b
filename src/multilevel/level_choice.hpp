#pragma once

// Which of the levels are worth keeping. All functions are collective.

#include <map>
#include <string>

#include "multilevel/level_trial.hpp"
#include "multilevel/levels.hpp"

namespace Ifpack2RSAI {

/// A cycle costs about as much as this many iterations with M alone.
inline constexpr int costOfCycle = 3;
/// A good hierarchy gets through a trial in fewer cycles.
inline constexpr int raceLength = 12;

/// The trials of the levels from one down. They add their cost to `spent`.
template <class Scalar>
class LevelJudge {
 public:
  LevelJudge(const Drafts<Scalar>& drafts, Spent& spent) : drafts_(drafts), spent_(spent) {}

  TrialResult alone(std::size_t l, const TrialGoal& goal) const { return solve(l, l + 1, goal); }
  TrialResult alone(std::size_t l) const { return alone(l, {goalAt(l), costOfCycle * raceLength}); }

  /// Where A is elliptic, it is enough that the levels do no harm, and that shows at once. Krylov
  /// methods bear a few modes that the cycle magnifies a little, so those get a second hearing.
  bool converges(std::size_t l) const {
    Phase phase("Ifpack2RSAI: trial solves", spent_.seconds.trial);
    const double contraction = over(l, drafts_.size()).contraction(goodContraction);
    phase.end();
    if (contraction < 1) return true;
    const int cycles = contraction < 4 ? 3 * raceLength : raceLength;
    return contraction < 100 && solve(l, drafts_.size(), {goalAt(l), cycles}).passed;
  }

  /// A few eigenvalues near zero do not show in a contraction, but stall a solve.
  bool getsToTheEnd() const { return solve(0, drafts_.size(), {goalAt(0), mostCycles}).passed; }

  /// Elsewhere the cycle must get to the end. It may start slowly, but is given up if it falls far
  /// behind M alone at equal work.
  bool beats(std::size_t l, const TrialResult& alone) const {
    const int cycles = alone.passed ? alone.iterations : mostCycles;
    return solve(l, drafts_.size(),
                 {goalAt(l), cycles, raceLength, std::min(3 * alone.residual, 0.3)})
        .passed;
  }

 private:
  static constexpr double goodContraction = 0.7;
  static constexpr int mostCycles = 150;

  double goalAt(std::size_t l) const { return telling(drafts_[l].level.rows); }

  LevelTrial<Scalar> over(std::size_t first, std::size_t end) const {
    return {levelsOf(drafts_), first, end, drafts_[first].A};
  }

  TrialResult solve(std::size_t first, std::size_t end, const TrialGoal& goal) const {
    const Phase phase("Ifpack2RSAI: trial solves", spent_.seconds.trial);
    const TrialResult result = over(first, end).solve(goal);
    if (first == 0) spent_.trialIterations += result.iterations;
    return result;
  }

  const Drafts<Scalar>& drafts_;
  Spent& spent_;
};

inline std::string fallback(const std::string& what, const std::string& why) {
  return what + ": " + why + ".";
}

template <class Scalar>
struct Chosen {
  Drafts<Scalar> drafts;
  std::vector<std::string> fallbacks;
  Spent spent;
};

/// Builds the levels below the first. While they do not help, the lowest that is at fault gets
/// plain interpolation, or if it had that, becomes the last. `alone` is the trial of the first M,
/// and is absent where A is elliptic.
template <class Scalar>
Chosen<Scalar> chooseLevels(const Draft<Scalar>& first, const std::optional<TrialResult>& alone,
                            const Settings& settings, const LevelSettings& levelSettings) {
  Chosen<Scalar> chosen{{first}, {}, {}};
  Drafts<Scalar>& drafts = chosen.drafts;
  const LevelJudge<Scalar> judge(drafts, chosen.spent);
  const auto helps = [&](std::size_t l) {
    return alone ? judge.beats(l, l == 0 ? *alone : judge.alone(l)) : judge.converges(l);
  };
  std::multimap<std::size_t, std::string> reasons;  // By level: they go when their level does.
  descend(drafts, Interpolation::smoothed, settings, levelSettings, chosen.spent);
  for (std::size_t plainFrom = drafts.size(); drafts.size() > 1 && !helps(0);) {
    std::size_t l = drafts.size() - 2;
    while (l > 0 && helps(l)) --l;
    const std::string level = "level " + std::to_string(l);
    const std::string why = "the cycle from " + level +
                            (alone ? " did no better than its M alone" : " did not converge");
    drafts.erase(drafts.begin() + static_cast<std::ptrdiff_t>(l) + 1, drafts.end());
    reasons.erase(reasons.upper_bound(l), reasons.end());
    if (l < plainFrom) {
      reasons.emplace(l, fallback("Plain interpolation from " + level + " down", why));
      plainFrom = l;
    } else {
      reasons.emplace(l, fallback(l == 0 ? "One level" : std::to_string(l + 1) + " levels", why));
      drafts.back().coarsening.reset();
    }
    descend(drafts, Interpolation::plain, settings, levelSettings, chosen.spent);
  }
  for (const auto& reason : reasons) chosen.fallbacks.push_back(reason.second);
  return chosen;
}

}  // namespace Ifpack2RSAI
