#pragma once

// How good a candidate is, and which of two is better. All functions are collective.

#include "method/direct.hpp"
#include "multilevel/summary.hpp"
#include "multilevel/trials/constants.hpp"
#include "multilevel/trials/cycle_trial.hpp"

namespace Ifpack2RSAI {

struct Judgement {
  Verdict verdict;
  Costs costs;
};

/// Of one iteration of BiCGStab.
template <class Crs>
double workOfIteration(const Stages<Crs>& stages) {
  return 2 * static_cast<double>(entriesReadBy(stages) + stages.front().A->getGlobalNumEntries());
}

/// Runs `test` on a CycleTrial. A solve that passes within `quick` iterations is good.
template <class Crs, class Test>
Judgement tried(const Stages<Crs>& stages, int quick, const Test& test) {
  Costs costs;
  Phase phase("Ifpack2RSAI: trial solves", costs.seconds.trial);
  CycleTrial<Crs> trial(stages);
  const TrialResult result = test(trial);
  costs.trialIterations = result.iterations;
  const double work = result.iterations * workOfIteration(stages);
  costs.trialWork = work / stages.front().A->getComm()->getSize();
  phase.end();
  const Grade grade = !result.passed               ? Grade::failed
                      : result.needsConsistentB    ? Grade::unproven
                      : result.iterations <= quick ? Grade::good
                                                   : Grade::slow;
  const double promised = result.residual < 1
                              ? work * std::log(rescuing::wholeWay) / std::log(result.residual)
                              : HUGE_VAL;
  return {{grade, promised, result.residual, result.isCutShort}, costs};
}

/// Whether a cycle does its work. Where A is dominant, it is enough that it contracts. Krylov
/// methods bear a few modes that it magnifies, so one that does not gets a trial solve. So does one
/// whose M is in doubt, as a few eigenvalues near zero do not show at first.
template <class Crs>
Judgement ofCycle(const Stages<Crs>& stages, bool isDominant) {
  using namespace trials;
  return tried(stages, raceLength, [&](CycleTrial<Crs>& trial) {
    TrialGoal goal{conclusiveResidual(trial.rows()), mostIterations, raceLength, residualAfterRace,
                   convincingResidual};
    if (isDominant) {
      const double contraction = trial.contraction();
      if (!(contraction < hopelessGrowth) || (contraction < 1 && !stages.front().inverse.isInDoubt))
        return TrialResult{contraction < 1};
      goal = {goal.tolerance, mostIterations, costOfCycle * raceLength, residualAfterRace};
    }
    return trial.solveEvenIfSingular(goal);
  });
}

/// CG cannot fail with a definite cycle, so a few iterations only tell what it will cost.
template <class Crs>
Judgement ofDefiniteCycle(const Stages<Crs>& stages) {
  using namespace trials;
  Judgement judgement = tried(stages, glance, [&](CycleTrial<Crs>& trial) {
    return trial.solve({conclusiveResidual(trial.rows()), glance, glance, 1, convincingAtAGlance});
  });
  Verdict& verdict = judgement.verdict;
  verdict.grade = std::max(verdict.grade, Grade::slow);
  verdict.promisedWork =
      std::min(slowingAfterGlance * verdict.promisedWork, mostPromised * workOfIteration(stages));
  return judgement;
}

/// Whether M is so quick by itself that levels would not pay. They help a dominant matrix more
/// often, so there it gets fewer iterations.
template <class Crs>
Judgement ofRace(const Stages<Crs>& alone, bool isDominant) {
  using namespace trials;
  return tried(alone, costOfCycle * raceLength, [&](CycleTrial<Crs>& trial) {
    const double goal = conclusiveResidual(trial.rows());
    return trial.solve(isDominant ? TrialGoal{goal, raceLength}
                                  : TrialGoal{goal, costOfCycle * raceLength, raceLength,
                                              std::sqrt(std::sqrt(goal))});
  });
}

/// A trial that no slow start ends, with at most a quarter of the work that is left.
template <class Crs>
Judgement ofLongTrial(const Stages<Crs>& stages, const Budget& budget) {
  const double most = trials::mostIterations * (stages.size() > 1 ? 1 : trials::costOfCycle);
  const auto iterations = static_cast<int>(
      std::clamp<double>(budget.left() / 4 / workOfIteration(stages), trials::raceLength, most));
  return tried(stages, trials::raceLength, [&](CycleTrial<Crs>& trial) {
    return trial.solveEvenIfSingular({conclusiveResidual(trial.rows()), iterations});
  });
}

/// Of one level of RSAI. Where it was in doubt, rescue has judged it, or will.
template <class Crs>
Judgement ofRsai(const Candidate<Crs>& M, const Step& step, const Standing<Crs>& standing) {
  const Statistics& s = M.ofFinest;
  if (M.first().isInDoubt && step.share == Share::little) return {};
  if (s.failedTrial) return {{Grade::failed, HUGE_VAL, 1, true}, {}};
  if (M.first().isInDoubt)
    return {{M.first().hasSpentItsShare ? Grade::unproven : Grade::slow}, {}};
  if (standing.best || step.unless != Grade::good)
    return standing.best ? ofLongTrial(M.stages, standing.budget) : Judgement();
  Judgement race = ofRace(M.stages, false);
  if (race.verdict.grade == Grade::failed) race.verdict.grade = Grade::unproven;
  return race;
}

/// The attempt, with a verdict on its candidate. One that is only a part of a method goes, unless
/// it is good.
template <class Crs>
Attempt<Crs> judged(Attempt<Crs> attempt, const Step& step, const Analysis<Crs>& analysis,
                    const Standing<Crs>& standing) {
  if (!attempt.candidate || attempt.candidate->method == MethodId::direct) return attempt;
  Candidate<Crs>& candidate = *attempt.candidate;
  const Kind kind = analysis.choices.kind;
  const bool isOneLevel = candidate.stages.size() == 1 && !candidate.first().isDirect();
  const bool isRsai = step.method == MethodId::rsai, isSmoother = step.method == MethodId::smoother;
  const bool isNamed = analysis.choices.levels.method != MethodId::automatic;
  const bool isStunted = isOneLevel && !isRsai && !isSmoother && kind != Kind::definite && !isNamed;

  Judgement judgement{{Grade::good}, {}};
  if (isRsai) {
    judgement = analysis.hasTrials() || candidate.ofFinest.failedTrial
                    ? ofRsai(candidate, step, standing)
                    : judgement;
  } else if (!analysis.hasTrials() || analysis.isSmall() || isStunted) {
    judgement.verdict.grade = isStunted ? Grade::failed : Grade::good;
  } else if (isSmoother) {
    judgement = ofRace(candidate.stages, kind == Kind::transport);
  } else if (kind != Kind::definite) {
    judgement = ofCycle(candidate.stages, kind == Kind::transport);
  } else if (mayBeDirect(analysis) && !analysis.signs.isGrid) {
    judgement = ofDefiniteCycle(candidate.stages);
  }
  candidate.verdict = judgement.verdict;
  attempt.costs += judgement.costs;

  const Grade grade = judgement.verdict.grade;
  if ((isRsai || isSmoother) && grade == Grade::good && analysis.hasTrials() && !standing.best)
    attempt.reason = "M alone converges so quickly that coarse levels would not pay";
  if (!isOneLevel && grade == Grade::failed)
    attempt.reason = std::string("the cycle of \"") + nameOf(step.method) + "\" did not converge";
  if (isStunted || (isSmoother && grade == Grade::failed)) attempt.candidate.reset();
  return attempt;
}

template <class Crs>
struct Comparison {
  Candidate<Crs> better;
  Costs costs;
};

/// A rival must be shown to be better than the best so far. Where levels were given up after a slow
/// start, and one level is no better than slow, both get a long trial.
template <class Crs>
Comparison<Crs> betterOf(Candidate<Crs> best, Candidate<Crs> rival, const Budget& budget) {
  Costs costs;
  const bool isSameMethod = best.method == rival.method;
  if (best.stages.size() > 1 && rival.stages.size() == 1 && best.verdict.grade == Grade::failed &&
      rival.verdict.grade == Grade::failed) {
    for (Candidate<Crs>* candidate : {&best, &rival}) {
      if (!candidate->verdict.isCutShort) continue;
      const Judgement judgement = ofLongTrial(candidate->stages, budget);
      candidate->verdict = judgement.verdict;
      costs += judgement.costs;
    }
  }
  const Verdict &old = best.verdict, &next = rival.verdict;
  const bool wins = next.grade != old.grade       ? next.grade > old.grade
                    : next.grade == Grade::failed ? next.residual < old.residual
                                                  : next.promisedWork < old.promisedWork;
  // Rescue keeps the best M that it met, which includes the one that it started from.
  return {wins || isSameMethod ? rival : best, costs};
}

}  // namespace Ifpack2RSAI
