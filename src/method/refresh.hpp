#pragma once

// The method of the last set-up, for new values. Both functions are collective, and give no
// candidate where what was kept no longer suits.

#include "method/judge.hpp"
#include "method/methods_for.hpp"
#include "multilevel/reuse.hpp"

namespace Ifpack2RSAI {

template <class Crs>
struct Refresh {
  Attempt<Crs> attempt;
  std::size_t keptLevels = 0;
};

/// The numeric half of the set-up that made the kept levels.
template <class Crs>
Refresh<Crs> refreshedLevels(const Level<Crs>& finest, const std::vector<KeptLevel<Crs>>& kept,
                             MethodId method, const Choices& choices) {
  const Refreshed<Crs> result = refreshed(finest, kept, partsOf<Crs>(method, choices));
  const Stages<Crs>& stages = result.hierarchy.stages;
  Attempt<Crs> attempt{{}, {}, result.hierarchy.costs};
  if (stages.empty() || stages.back().inverse.defect) return {attempt};
  const bool isAllKept = result.keptLevels == kept.size() && stages.size() == kept.size() + 1;
  // P eliminates unknowns only for as long as their rows stay as they were.
  const bool eliminates = stages.front().transfers->image == Image::reducedDefinite;
  if ((!isAllKept || eliminates) && !finest.isHermitian && choices.levels.trials == Trials::on) {
    const Judgement judgement = ofCycle(stages, choices.kind == Kind::transport);
    attempt.costs += judgement.costs;
    if (judgement.verdict.grade < (eliminates ? Grade::good : Grade::unproven)) return {attempt};
  }
  attempt.candidate = {method, stages, stages.front().inverse.statistics};
  return {attempt, result.keptLevels};
}

/// One level stays for as long as its reason does: M alone is quick, or A is much as it was.
template <class Crs>
Attempt<Crs> refreshedInverse(const Analysis<Crs>& analysis, MethodId method,
                              const Reusable<ScalarOf<Crs>>& previous,
                              const KeptAlone<ScalarOf<Crs>>& kept) {
  const Level<Crs>& finest = analysis.finest;
  if (kept.A && !isMuchAsBefore(finest, *kept.A)) return {};
  Attempt<Crs> attempt =
      oneLevelOf(method, finest, rsaiOf(finest, analysis.choices.inverse.forRefresh(), &previous));
  bool suits = patternServes(attempt.candidate->ofFinest, kept.uselessColumns);
  if (suits && analysis.hasTrials() && method == MethodId::smoother &&
      analysis.choices.kind == Kind::transport) {
    const Judgement race = ofRace(attempt.candidate->stages, true);
    attempt.costs += race.costs;
    suits = race.verdict.grade != Grade::failed;
  }
  if (!suits) attempt.candidate.reset();
  return attempt;
}

}  // namespace Ifpack2RSAI
